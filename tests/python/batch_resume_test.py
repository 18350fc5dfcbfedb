"""What a second run of `diorama batch` draws again."""
import os
import unittest

from program import SLIVER, TRIANGLE, ProgramTest, png


class Resume(ProgramTest):
    def batch(self, *flags, source="m"):
        """The numbers of the summary: done, already finished and failed."""
        result = self.draw("batch", source, "-o", "out/{model}.png", *flags)
        summary = result.stderr.splitlines()[-1].split(";")[0]
        return [int(word) for word in summary.split() if word.isdigit()]

    def test_another_model_under_the_same_name_is_drawn_whichever_shard_drew_the_last(self):
        os.utime(self.write("v2/part.obj", SLIVER), (1e9, 1e9))
        self.write("v1/part.obj", TRIANGLE)
        pictures = []
        for source, shard in [("v1", "0/1"), ("v2", "0/2"), ("v1", "0/1")]:
            self.assertEqual(self.batch("--shard", shard, source=source), [1, 0, 0])
            pictures.append(self.read("out/part.png"))
        self.assertEqual([picture == pictures[0] for picture in pictures], [True, False, True])

    def test_a_change_to_any_file_is_noticed_though_its_time_is_old(self):
        self.textured_model("wood.png")
        self.write("sky.png", png([255, 255, 255]))
        changes = [("m/wood.png", png([0, 0, 255])), ("sky.png", png([9, 9, 9])),
                   ("m/chair.mtl", "newmtl a\nmap_Kd late.png\n"), ("m/late.png", png([0, 255, 0]))]
        self.assertEqual(self.batch("--hdri-file", "sky.png"), [1, 0, 0])
        for name, contents in changes:
            os.utime(self.write(name, contents), (1e9, 1e9))
            self.assertEqual(self.batch("--hdri-file", "sky.png"), [1, 0, 0], name)
            self.assertEqual(self.batch("--hdri-file", "sky.png"), [0, 1, 0], name)

    def test_moved_models_and_flags_that_change_no_picture_leave_it_finished(self):
        self.textured_model("w\udce9.png")
        self.batch()
        (self.folder / "m").rename(self.folder / "n")
        self.assertEqual(self.batch("--cache-limit", "5", "--validate", source="n"), [0, 1, 0])
        self.assertEqual(self.batch("--overwrite", source="n"), [1, 0, 0])

    def test_a_failure_is_never_counted_as_finished(self):
        self.textured_model().unlink()
        self.assertEqual(self.batch(), [1, 0, 0])
        self.assertEqual(self.batch("--strict"), [0, 0, 1])
        self.assertEqual(self.batch(), [0, 1, 0])
        (self.folder / "out/chair.png").unlink()
        (self.folder / "out/chair.png").mkdir()
        self.assertEqual(self.batch(), [0, 0, 1])
        (self.folder / "out/chair.png").rmdir()
        self.assertEqual(self.batch(), [1, 0, 0])
        os.utime(self.write("m/chair.obj", "glTF?"), (1e9, 1e9))
        for _ in range(2):
            self.assertEqual(self.batch(), [0, 0, 1])

    def test_a_damaged_ledger_costs_only_time(self):
        self.textured_model()
        self.batch()
        [ledger] = self.folder.glob("out/.diorama-ledger-*")
        ledger.write_bytes(ledger.read_bytes()[:-20])
        self.assertEqual(self.batch(), [1, 0, 0])
        self.assertEqual(self.batch(), [0, 1, 0])

    def test_an_animated_webp_is_finished_or_drawn_whole(self):
        self.textured_model()
        flags = ["--turntable", "3", "-o", "out/{model}.webp"]
        self.assertEqual(self.batch(*flags), [1, 0, 0])
        self.assertEqual(self.read("out/chair.webp").count(b"ANMF"), 3)
        self.assertEqual(self.batch(*flags), [0, 1, 0])


if __name__ == "__main__":
    unittest.main()

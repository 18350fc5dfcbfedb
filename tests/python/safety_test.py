"""Commands lose none of a user's files, and a model gets at none that it should not."""
import json
import os
import subprocess
import unittest
from pathlib import Path

from program import CORNERS, PROGRAM, SMALL, TRIANGLE, ProgramTest, gltf, png

THUMBNAILER = Path(__file__).resolve().parents[2] / "packaging/diorama-thumbnailer"


class Inputs(ProgramTest):
    def assert_spared(self, path, *command):
        before = path.read_bytes()
        result = self.draw(*command) if command[0] != "export" else self.run_program(*command)
        self.assertEqual(result.returncode, 1, command)
        self.assertIn("not written, since it is", result.stderr)
        self.assertEqual(path.read_bytes(), before)

    def test_a_render_spares_a_texture_under_any_name(self):
        texture = self.textured_model()
        (self.folder / "link.png").symlink_to(texture)
        for output in ["m/chair.png", "m/../m/chair.png", "link.png"]:
            self.assert_spared(texture, "render", "m/chair.obj", "-o", output)
        self.assert_spared(texture, "render", "m/chair.obj", "-o", "a.png", "--depth", texture)

    def test_a_render_spares_files_that_the_model_names_and_does_not_need(self):
        texture = self.textured_model(keyword="map_Ka")
        self.assert_spared(texture, "render", "m/chair.obj", "-o", texture)
        self.write("m/a.gltf", gltf(images=[{"uri": "chair.png"}]))
        self.assert_spared(texture, "render", "m/a.gltf", "-o", texture)

    def test_every_output_spares_the_model(self):
        model = self.write("a.json", gltf())
        for flags in [["--camera-json", model], ["--stats", model], ["--ids", "a.npy"]]:
            self.assert_spared(model, "render", model, "-o", "a.png", *flags)
        self.assert_spared(model, "bench", model, "--stats", model)

    def test_a_late_frame_spares_a_texture_and_nothing_is_drawn(self):
        texture = self.textured_model("2.png")
        self.assert_spared(texture, "render", "m/chair.obj", "-o", "m/{frame}.png", "--turntable=3")
        self.assertEqual(set(self.pictures("m")), {"2.png"})

    def test_the_environment_and_the_reference_are_spared(self):
        self.write("a.obj", TRIANGLE)
        good = self.write("a.png", png([0, 0, 255], 32))
        for command in [["render", "a.obj", "-o", "a.png"], ["batch", "a.obj", "-o",
                                                             "{model}.png"]]:
            self.assert_spared(good, *command, "--reference", good)
            self.assert_spared(good, *command, "--hdri-file", good)

    def test_a_batch_spares_the_textures_of_later_damaged_and_other_shards_models(self):
        self.write("m/a.obj", TRIANGLE)
        texture = self.textured_model("a.png", "z")
        batch = ["batch", "m", "-o", "m/{model}.png"]
        self.assert_spared(texture, *batch)
        self.assertEqual(set(self.pictures("m")), {"a.png", "z.png"})
        self.assert_spared(texture, *batch, "--overwrite")
        self.assert_spared(texture, *batch, "--shard", "0/2")
        (self.folder / "m/z.obj").unlink()
        self.write("m/z.gltf", gltf("lost.bin", images=[{"uri": "a.png"}]))
        self.assert_spared(texture, *batch)

    def test_a_report_spares_the_list_and_the_files_of_models(self):
        self.textured_model()
        batch = ["batch", self.write("list.txt", "m/chair.obj\n"), "-o", "out/{model}.png"]
        for name in ["list.txt", "m/chair.obj", "m/chair.mtl"]:
            self.assert_spared(self.folder / name, *batch, "--report", name)

    def test_an_export_may_replace_its_model_and_nothing_else(self):
        buffer = self.write("data.glb", CORNERS)
        self.write("a.gltf", gltf("data.glb"))
        self.assert_spared(buffer, "export", "a.gltf", "-o", "data.glb")
        self.assertEqual(self.run_program("export", "a.gltf", "-o", "a.gltf").returncode, 0)
        for model in ["a.gltf", "a.dio"]:
            self.assertEqual(self.run_program("bake", model, "-o", "a.dio").returncode, 0)

    def test_the_cache_removes_only_its_own_files(self):
        self.write("a.obj", TRIANGLE)
        others = [self.write(f"cache/{folder}/sky.hdr", "")
                  for folder in ["environments", "pipelines", "bakes"]]
        for path in others:
            os.truncate(path, 300 << 20)
        result = self.draw("render", "a.obj", "-o", "a.png", "--cache", "--cache-limit=1",
                           variables={"DIORAMA_CACHE_DIR": "cache"})
        self.assertEqual(result.returncode, 0)
        self.assertTrue(all(path.exists() for path in others))


class Outputs(ProgramTest):
    TEXTS = [("--camera-json", "intrinsics"), ("--stats", "frame_ms")]

    def render(self, *flags):
        self.write("a.obj", TRIANGLE)
        return self.draw("render", "a.obj", "-o", "a.png", *flags)

    def test_a_text_follows_a_link(self):
        link = self.folder / "link.json"
        link.symlink_to(self.write("real.json", "old"))
        for flag, key in self.TEXTS:
            self.render(flag, link)
            self.assertTrue(link.is_symlink())
            self.assertIn(key, json.loads(self.read("real.json")))

    def test_a_text_goes_through_a_pipe(self):
        os.mkfifo(self.folder / "pipe")
        for flag, key in self.TEXTS:
            pipe = os.open(self.folder / "pipe", os.O_RDONLY | os.O_NONBLOCK)
            self.addCleanup(os.close, pipe)
            self.render(flag, "pipe")
            self.assertIn(key, json.loads(os.read(pipe, 1 << 16)))

    def test_a_dash_is_standard_output(self):
        for flag, key in self.TEXTS:
            self.assertIn(key, json.loads(self.render(flag, "-").stdout))
        batch = self.draw("batch", "a.obj", "-o", "out/{model}.png", "--report", "-")
        self.assertEqual(json.loads(batch.stdout)["status"], "done")
        self.assertFalse((self.folder / "-").exists())

    def test_a_redirected_standard_output_keeps_what_it_holds(self):
        with self.write("log", "earlier\n").open("a") as log:
            subprocess.run([PROGRAM, "render", self.write("a.obj", TRIANGLE), *SMALL, "-o", "a.png",
                            "--stats", "/dev/stdout"], cwd=self.folder, stdout=log, check=True)
        self.assertTrue(self.read("log").startswith(b"earlier\n{"))

    def test_two_outputs_cannot_share_a_file(self):
        for flags in [["--stats", "./a.png"], ["--stats", "-", "--camera-json", "-"]]:
            self.assertEqual(self.render(*flags).returncode, 2)

    def test_stats_are_checked_first_and_written_last(self):
        self.assertIn("no folder", self.render("--stats", "nowhere/stats.json").stderr)
        self.assertFalse((self.folder / "a.png").exists())
        self.assertEqual(self.render("--stats", "s.json", "--reference", "lost.png").returncode, 1)
        self.assertFalse((self.folder / "s.json").exists())


class UntrustedModels(ProgramTest):
    def export(self, *flags):
        return self.run_program("export", "upload/a.gltf", "-o", "a.glb", *flags)

    def test_a_buffer_is_not_any_file_on_the_disk(self):
        notes = self.write("private/notes.txt", "PRIVATE-" * 5)
        self.write("upload/a.gltf", "")
        (self.folder / "upload/link.bin").symlink_to(notes)
        for uri in ["../private/notes.txt", str(notes), notes.as_uri(), "link.bin"]:
            self.write("upload/a.gltf", gltf(uri))
            result = self.export()
            self.assertEqual(result.returncode, 1)
            self.assertIn("notes.txt", result.stderr)
            self.assertFalse((self.folder / "a.glb").exists())
        self.assertEqual(self.export("--asset-root", ".").returncode, 0)

    def test_a_buffer_may_have_any_name_beside_its_model_or_its_own_elsewhere(self):
        for name in ["upload/data/corners", "buffers/a.BIN"]:
            self.write(name, CORNERS)
            self.write("upload/a.gltf", gltf("../" + name))
            result = self.export()
            self.assertEqual((result.returncode, name in result.stderr), (0, "BIN" in name))

    def test_export_and_bake_name_what_they_take_from_outside(self):
        self.textured_model("../private/photo.png")
        for command, output in [("export", "a.glb"), ("bake", "a.dio")]:
            result = self.run_program(command, "m/chair.obj", "-o", output, "--strict")
            self.assertEqual(result.returncode, 0)
            self.assertIn("photo.png", result.stderr)
            self.assertNotIn("chair.mtl", result.stderr)

    def test_the_thumbnailer_confines_a_model_to_its_folder(self):
        script = self.write("bin/thumbnailer", THUMBNAILER.read_text())
        (self.folder / "bin/diorama").symlink_to(PROGRAM)
        for texture, status in [("near/a.png", 0), ("../private/photo.png", 1)]:
            self.textured_model(texture)
            result = subprocess.run(["sh", script, "m/chair.obj", "a.png", "32"], cwd=self.folder,
                                    capture_output=True)
            self.assertEqual(result.returncode, status)

    def test_names_and_arguments_reach_a_terminal_escaped(self):
        name = "é\nforged\x1b\u009b\u202e\u2067"
        self.write("a.gltf", gltf(material=name))
        self.assertIn(r"é\x0aforged\x1b\u009b\u202e\u2067", self.run_program("info",
                                                                             "a.gltf").stdout)
        as_json = self.run_program("info", "a.gltf", "--json")
        self.assertEqual(json.loads(as_json.stdout)["material_list"][0]["name"], name)
        commands = [[name], ["info", name + "\udc9b"], ["info", "--" + name],
                    ["render", "-o", "a.png", "--quality", name],
                    ["batch", name + ".obj", "-o", "out/{model}.png", "--report", "-"]]
        for result in [as_json, *(self.run_program(*words) for words in commands)]:
            self.assertIn("forged", result.stdout + result.stderr)
            self.assertNotRegex(result.stdout + result.stderr,
                                "\nforged|[\x1b\u009b\u202e\u2067\udc9b]")


if __name__ == "__main__":
    unittest.main()

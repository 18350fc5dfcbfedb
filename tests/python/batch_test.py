"""`diorama batch` and `--reference`. $DIORAMA is the program."""
import os
import signal
import subprocess
import time
import unittest
from contextlib import contextmanager
from pathlib import Path

from program import PROGRAM, SMALL, TRIANGLE, ProgramTest

FRAMES = 30


class Batch(ProgramTest):
    def add(self, *names):
        for name in names:
            self.write(f"models/{name}", TRIANGLE)

    def start(self, *words):
        return subprocess.Popen([PROGRAM, *words, *SMALL], cwd=self.folder,
                                stderr=subprocess.DEVNULL)

    def batch(self, *flags, source="models", output="out/{model}.png"):
        return self.start("batch", source, "-o", output, *flags)

    def wait_until(self, batch, condition):
        while not condition():
            self.assertIsNone(batch.poll())
            time.sleep(0.002)

    @contextmanager
    def stuck_turntable(self, *flags):
        """A batch that has written three frames of a.obj, and waits at a pipe in the fourth's
        place. It must be stopped within the block, after which the pipe is gone."""
        pipe = self.folder / "out/a_3.png"
        pipe.parent.mkdir(exist_ok=True)
        os.mkfifo(pipe)
        batch = self.turntable(*flags)
        self.addCleanup(batch.wait)
        self.addCleanup(batch.kill)
        # Frames reach the disk in any order.
        self.wait_until(batch, lambda: {"a_0.png", "a_1.png", "a_2.png"} <= set(self.pictures()))
        yield batch
        pipe.unlink()

    def turntable(self, *flags, frames=FRAMES):
        return self.batch("--turntable", str(frames), *flags, output="out/{model}_{frame}.png")

    def freeze_worker(self, batch):
        """Returns its process id."""
        worker = int(Path(f"/proc/{batch.pid}/task/{batch.pid}/children").read_text().split()[0])
        os.kill(worker, signal.SIGSTOP)
        return worker

    def kill_a_turntable(self):
        with self.stuck_turntable() as batch:
            self.freeze_worker(batch)  # Else it outlives the batch by a moment.
            batch.kill()
            batch.wait()

    def test_namesakes_get_outputs_of_their_own_and_a_bad_file_stops_nothing(self):
        self.add("a.obj", "a.stl", "A.obj", "deep/a.obj", "z.obj")
        (self.folder / "models/bad.glb").write_text("glTF?")
        self.assertEqual(self.batch().wait(), 1)
        self.assertEqual(set(self.pictures()),
                         {"A.obj.png", "a.obj~2.png", "a.stl.png", "deep/a.png", "z.png"})
        self.assertIn("bad.glb", self.report()["bad.glb"]["error"])
        self.assertEqual(self.batch(output="one.png").wait(), 2)

    def test_a_report_that_was_opened_beforehand_shows_the_lines(self):
        self.add("a.obj")
        with open(self.folder / "log.jsonl", "w+") as report:
            self.assertEqual(self.batch("--report", "log.jsonl").wait(), 0)
            self.assertIn('"done"', report.read())

    def test_a_killed_batch_resumes_and_other_flags_start_afresh(self):
        self.add("a.obj", "b.obj")
        self.kill_a_turntable()
        before = self.pictures()
        self.assertLess(len(before), FRAMES)
        self.assertEqual(self.turntable().wait(), 0)
        self.assertEqual(len(self.pictures()), 2 * FRAMES)
        self.assertLessEqual(before.items(), self.pictures().items())
        self.assertEqual(self.turntable(frames=2).wait(), 0)
        self.assertGreater(self.pictures()["a_0.png"], before["a_0.png"])

    def test_a_finished_model_keeps_its_line_through_a_killed_resume(self):
        self.add("b.obj")
        self.assertEqual(self.turntable().wait(), 0)
        line = self.report()["b.obj"]
        self.add("a.obj")
        self.kill_a_turntable()
        self.assertEqual(self.turntable().wait(), 0)
        self.assertEqual(self.report()["b.obj"], line)

    def test_shards_of_a_list_cover_it_once(self):
        self.add("a.obj", "b.obj", "c.obj")
        (self.folder / "list.txt").write_text("# x\r\nmodels/c.obj\r\nmodels/a.obj\nmodels/b.obj\n")
        self.assertEqual(self.batch("--shard", "1/2", source="list.txt").wait(), 0)
        self.assertEqual(set(self.pictures()), {"b.png"})
        self.assertEqual(self.batch("--shard", "0/2", source="list.txt").wait(), 0)
        self.assertEqual(len(self.pictures()), 3)

    def test_a_worker_that_crashes_or_hangs_is_replaced_and_a_repeat_is_reported(self):
        self.add("a.obj")
        for fault, words in [(signal.SIGSEGV, "crashed"), (signal.SIGSTOP, "no progress")]:
            for names, status in [(["a.obj"], 1), (["a.obj", "b.obj"], 0)]:
                subprocess.run(["rm", "-rf", "out", "models"], cwd=self.folder, check=True)
                self.add(*names)
                with self.stuck_turntable("--timeout", "6") as batch:
                    worker = self.freeze_worker(batch)
                if fault == signal.SIGSEGV:
                    os.kill(worker, fault)
                    os.kill(worker, signal.SIGCONT)
                self.assertEqual(batch.wait(), status)
                self.assertEqual(words in self.report()["a.obj"].get("error", ""), status == 1)

    def test_the_samples_of_a_long_picture_are_signs_of_life(self):
        self.add("a.obj")
        words = ["batch", "models", "-o", "out/{model}.png", "-D", "trace.enabled=true"]
        if "cannot trace" in self.draw(*words, "-D", "trace.samples=2").stderr:
            self.skipTest("the device has no ray queries")
        with self.assertRaises(subprocess.TimeoutExpired):
            subprocess.run([PROGRAM, *words, *SMALL, "-D", "trace.samples=65536", "--timeout", "8",
                            "--resolution", "256,256"], cwd=self.folder, timeout=11)

    def test_a_reference_passes_the_same_picture_and_shows_a_difference(self):
        self.add("a.obj")
        render = ["render", "models/a.obj", "--reference", "good.png", "-o"]
        self.assertEqual(self.start(*render, "good.png").wait(), 1)
        self.assertEqual(self.start(*render, "b.png").wait(), 0)
        self.assertFalse((self.folder / "b.diff.png").exists())
        self.assertEqual(self.start(*render, "b.png", "-D", "tone.exposure=-1").wait(), 1)
        self.assertTrue((self.folder / "b.diff.png").exists())
        self.assertEqual(self.start(*render, "b.png", "-D", "tone.exposure=-1",
                                    "--reference-threshold", "99").wait(), 0)


if __name__ == "__main__":
    unittest.main()

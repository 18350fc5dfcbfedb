"""`render_catalogue`, on a loopback cluster that loses one of its two workers, and on a pool."""
import os
import signal
import subprocess
import sys
import tempfile
import unittest
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

from distributed import Client, LocalCluster

import diorama

EXAMPLE = Path(__file__).resolve().parents[2] / "examples/dask_catalogue.py"


def statuses(report):
    return {Path(entry["model"]).name: entry["status"] for entry in report}


class Catalogue(unittest.TestCase):
    def setUp(self):
        self.folder = Path(self.enterContext(tempfile.TemporaryDirectory()))
        self.names = [f"{number}.obj" for number in range(16)]
        for height, name in enumerate(self.names, 1):
            (self.folder / name).write_text(f"v 0 0 0\nv 1 0 0\nv 0 {height} 0\nf 1 2 3")
        (self.folder / "bad.glb").write_text("glTF?")

    def draw(self, client, **settings):
        return diorama.render_catalogue(client, self.folder, self.folder / "out",
                                        **{"size": (24, 16), **settings})

    def test_every_model_ends_though_a_worker_is_killed(self):
        cluster = self.enterContext(LocalCluster(
            n_workers=2, threads_per_worker=1, host="127.0.0.1", dashboard_address="127.0.0.1:0",
            worker_dashboard_address="127.0.0.1:0", local_directory=self.folder / ".dask"))
        client = self.enterContext(Client(cluster))
        victims = [None] * 3 + [min(client.run(os.getpid).values())]

        def kill_at_the_fourth(_entry):
            if victims and (victim := victims.pop(0)):
                os.kill(victim, signal.SIGKILL)

        report = self.draw(client, progress=kill_at_the_fourth)
        self.assertEqual(statuses(report),
                         dict.fromkeys(self.names, "done") | {"bad.glb": "failed"})
        self.assertIn("bad.glb", report[-1]["error"])
        for entry in report[:-1]:
            self.assertEqual(diorama.read_image(entry["outputs"][0]).shape, (16, 24, 4))

        example = subprocess.run([sys.executable, EXAMPLE, cluster.scheduler_address, self.folder,
                                  self.folder / "more"], capture_output=True, text=True)
        self.assertEqual((example.returncode, len(example.stdout.splitlines())), (1, 17))
        self.assertEqual(len(list(self.folder.glob("more/*.png"))), 16)

    def test_it_resumes_with_what_is_missing_or_older_than_its_model(self):
        pool = self.enterContext(ThreadPoolExecutor(2))
        self.draw(pool)
        (self.folder / "out/3.obj.png").unlink()
        os.utime(self.folder / "out/5.obj.png", (0, 0))
        self.assertEqual(statuses(self.draw(pool)), dict.fromkeys(self.names, "skipped") | {
            "3.obj": "done", "5.obj": "done", "bad.glb": "failed"})
        self.assertNotIn("skipped", statuses(self.draw(pool, overwrite=True)).values())

    def test_wrong_arguments_are_raised(self):
        pool = self.enterContext(ThreadPoolExecutor(1))
        self.assertRaises(TypeError, self.draw, pool, sise=(8, 8))
        self.assertRaises(NotADirectoryError, diorama.render_catalogue, pool, "absent", ".")


if __name__ == "__main__":
    unittest.main()

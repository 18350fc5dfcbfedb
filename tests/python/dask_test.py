"""The Dask example, on a loopback cluster that loses one of its two workers."""
import os
import signal
import tempfile
import unittest
from pathlib import Path

from dask_catalogue import render_catalogue
from distributed import Client, LocalCluster

import diorama


class Catalogue(unittest.TestCase):
    def test_every_model_ends_though_a_worker_is_killed(self):
        folder = Path(self.enterContext(tempfile.TemporaryDirectory()))
        for number in range(16):
            (folder / f"{number}.obj").write_text(f"v 0 0 0\nv 1 0 0\nv 0 {number + 1} 0\nf 1 2 3")
        (folder / "bad.glb").write_text("glTF?")
        errors = {}
        with LocalCluster(n_workers=2, threads_per_worker=1, host="127.0.0.1",
                          dashboard_address="127.0.0.1:0", worker_dashboard_address="127.0.0.1:0",
                          local_directory=folder / "dask") as cluster, Client(cluster) as client:
            victim = min(client.run(os.getpid).values())
            for model, error in render_catalogue(client, folder, folder / "out"):
                errors[model.name] = error
                if len(errors) == 4:
                    os.kill(victim, signal.SIGKILL)
        self.assertIn("bad.glb", errors.pop("bad.glb"))
        self.assertEqual(errors, {f"{number}.obj": "" for number in range(16)})
        for name in errors:
            self.assertEqual(diorama.read_image(folder / f"out/{name}.png").shape, (256, 256, 4))


if __name__ == "__main__":
    unittest.main()

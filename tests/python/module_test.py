"""The Python module, and the files of the program as NumPy reads them. $DIORAMA is the program."""
import ast
import json
import os
import subprocess
import sys
import pickle
import tempfile
import threading
import unittest
from pathlib import Path

import numpy as np

import diorama

CORNERS = np.array([[-1, -1, 0], [1, -1, 0], [1, 1, 0], [-1, 1, 0]])
FACES = [[0, 1, 2], [0, 2, 3]]
PLAIN = {"quality": "preview", "options": {"tone.mapping": "none", "background.color": (0, 0, 0)}}


def two_walls():
    """A red one in the plane z = 0, and a small one at z = 1."""
    scene = diorama.Scene()
    red = scene.add_material((1, 0, 0, 1))
    red.unlit = True
    scene.add_mesh(CORNERS, FACES, material=red, name="back")
    scene.add_mesh(CORNERS * 0.3, FACES, name="front").translation = (0.5, 0, 1)
    return scene


class Module(unittest.TestCase):
    def setUp(self):
        self.folder = Path(self.enterContext(tempfile.TemporaryDirectory()))

    def test_arrays_become_a_picture_and_edits_show(self):
        scene = two_walls()

        def middle():
            view = diorama.View((0, 0, 5), (0, 0, 0))
            return tuple(diorama.render(scene, size=(48, 32), view=view, **PLAIN).color[16, 22])
        self.assertEqual(middle(), (255, 0, 0, 255))
        material = scene.find("back").materials[0]
        material.base_color = (1, 1, 1, 1)
        material.set_texture(np.full((2, 2, 3), (0, 0, 255), np.uint8))
        self.assertEqual(middle(), (0, 0, 255, 255))
        scene.save(self.folder / "a.glb")
        scene.find("back").visible = False
        self.assertEqual(middle(), (0, 0, 0, 255))
        scene = diorama.load(self.folder / "a.glb")
        self.assertEqual(middle(), (0, 0, 255, 255))
        self.assertTrue(scene._repr_png_().startswith(b"\x89PNG"))

    def test_a_fog_volume_dims_what_lies_behind_it(self):
        fog = [diorama.FogVolume((0, 0, 2), (3, 3, 0.5), 0.7, color=(0, 0, 0))]
        picture = diorama.render(two_walls(), size=(48, 32), fog=fog, linear=True,
                                 view=diorama.View((0, 0, 5), (0, 0, 0)), **PLAIN)
        self.assertAlmostEqual(picture.color[16, 22, 0], np.exp(-0.7), delta=0.01)

    def test_a_clip_moves_the_nodes(self):
        scene = diorama.demo_scene()
        start = scene.find("Earth").world[:3, 3]
        scene.animate(scene.clips[0][1] / 2)
        np.testing.assert_allclose(scene.find("Earth").world[:3, 3], start * (-1, 1, -1), atol=1e-5)

    def test_faults_are_exceptions(self):
        scene = two_walls()
        self.assertRaisesRegex(diorama.Error, "gone.glb", diorama.load, "gone.glb")
        for kind, fault in (("io", lambda: diorama.load("gone.glb")),
                            ("bad_input", lambda: scene.add_mesh(CORNERS, [[0, 1, 9]])),
                            ("usage", lambda: diorama.render(scene, options={"no.such": 1}))):
            with self.assertRaises(diorama.Error) as raised:
                fault()
            self.assertEqual(raised.exception.kind, kind)
            self.assertEqual(pickle.loads(pickle.dumps(raised.exception)).kind, kind)
        self.assertRaises(diorama.Error, scene.add_mesh, CORNERS, [[0, 1, 9]])
        self.assertRaises(ValueError, scene.add_mesh, [1, 2, 3])
        self.assertRaises(IndexError, scene.animate, 1)
        self.assertRaises(diorama.Error, diorama.render, scene, options={"no.such": 1})
        node = scene.find("front")
        node.remove()
        self.assertRaises(diorama.Error, lambda: node.name)

    def test_other_threads_run_during_a_render(self):
        scene, renderer = diorama.demo_scene(), diorama.Renderer()
        self.addCleanup(sys.setswitchinterval, sys.getswitchinterval())
        sys.setswitchinterval(1000)  # Now only a call that releases the GIL lets another run.
        pictures = []
        thread = threading.Thread(
            target=lambda: pictures.append(renderer.render(scene, size=(64, 64), **PLAIN)))
        thread.start()
        self.assertEqual(pictures, [])
        scene.find("Sun").visible = False
        thread.join()
        self.assertEqual(len(pictures), 1)

    def test_the_stubs_name_all_that_the_module_has(self):
        stubs = ast.parse(Path(diorama.__file__).with_name("_native.pyi").read_text())
        for stub in stubs.body:
            if isinstance(stub, ast.ClassDef) and stub.name != "Error":
                named = {getattr(one, "name", None) or one.target.id for one in stub.body}
                self.assertEqual({name for name in named if name[0] != "_"},
                                 {name for name in dir(getattr(diorama, stub.name))
                                  if name[0] != "_"})

    def test_threads_can_be_limited(self):
        unlimited = diorama.thread_count()
        diorama.set_thread_limit(1)
        self.assertEqual(diorama.thread_count(), 1)
        diorama.set_thread_limit(0)
        self.assertEqual(diorama.thread_count(), unlimited)

    def test_written_depth_unprojects_onto_the_walls_with_the_written_camera(self):
        two_walls().save(self.folder / "a.glb")
        for lens in [[], ["--camera-orthographic"]]:
            subprocess.run([os.environ["DIORAMA"], "render", "a.glb", "-o", "a.png", "--validate",
                            "--resolution", "90,60", "--depth", "d.npy", "--normals", "n.npy",
                            "--ids", "i.npy", "--camera-json", "c.json", *lens],
                           cwd=self.folder, check=True)
            depth, normals, ids = (np.load(self.folder / f"{name}.npy") for name in "dni")
            camera, names = (json.loads((self.folder / f"{name}.json").read_text())
                             for name in "ci")
            self.assertEqual((depth.dtype, ids.dtype, normals.shape), ("f4", "u4", (60, 90, 3)))
            self.assertEqual(names, {"1": "back", "2": "front"})
            self.assertEqual(set(ids.flat), {0, 1, 2})
            np.testing.assert_array_equal(depth > 0, ids > 0)

            v, u = np.nonzero(ids)
            points = np.linalg.solve(camera["intrinsics"], [u, v, np.ones_like(u)])
            points[2 if lens else slice(None)] *= depth[v, u]
            world = np.array(camera["world_from_camera"]) @ [*points, np.ones_like(u)]
            np.testing.assert_allclose(world[2], ids[v, u] - 1.0, atol=2e-4)
            np.testing.assert_allclose(normals[v, u] - (0, 0, 1), 0, atol=1e-3)


if __name__ == "__main__":
    unittest.main()

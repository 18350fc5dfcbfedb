"""Python reaches all of a scene, and takes one from memory, from trimesh or from a pickle."""
import io
import pickle
import re
import unittest
from pathlib import Path

import numpy as np
import trimesh
from PIL import Image

import diorama
from program import TRIANGLE

FRONT = {"size": (32, 32), "view": diorama.View((0, 0, 9), (0, 0, 0), height=4)}


def middle(scene, label):
    return getattr(diorama.render(scene, labels=[label], **FRONT), label)[16, 16]


class SceneAccess(unittest.TestCase):
    def test_a_box_is_measured_checked_cut_and_isolated(self):
        scene = diorama.Scene(trimesh.creation.box((1, 2, 3)))
        box = scene.nodes[-1]
        self.assertAlmostEqual(scene.measure()["volume"], 6)
        screen = scene.add_mesh([[-9, -9, 4], [9, -9, 4], [0, 9, 4]], [[0, 1, 2]])
        self.assertAlmostEqual(scene.measure(box)["area"], 22)
        self.assertEqual(scene.health()["open_edges"], 3)
        cut = {"sections": [((0, 0, 1), (0, 0, 1))], **FRONT}
        self.assertAlmostEqual(diorama.render(scene, data=True, **cut).depth[16, 16], 8, 4)
        self.assertAlmostEqual(diorama.pick(scene, (16, 16), **cut).position[2], 1, 4)
        self.assertEqual(diorama.pick(scene, (16, 16), **FRONT).node, screen)
        self.assertEqual(diorama.pick(scene, (16, 16), isolated=[box], **FRONT).node, box)

    def test_every_field_and_map_of_a_material_has_a_property_of_its_own(self):
        header = (Path(__file__).parents[2] / "include/diorama/material.hpp").read_text()
        fields = re.findall(r"^ +(?:float|bool|glm::vec\d|TextureMap) (\w+)", header, re.MULTILINE)
        scene = diorama.Scene()
        material = scene.add_material()
        names = [name for name, one in vars(diorama.Material).items() if isinstance(one, property)]
        others = ["name", "alpha_mode", "missing_textures", "id"]
        self.assertEqual(len(names), len(fields) + len(others))
        floats = [name for name in names if isinstance(getattr(material, name), float)]
        maps = [name for name in names if name.endswith("_map")]
        for number, name in enumerate(floats):
            setattr(material, name, number / 64)
        for number, name in enumerate(maps):
            getattr(material, name).image = np.full((1, 1, 3), number, np.uint8)
            getattr(material, name).wrap_v = "clamp_to_edge"
        copy = pickle.loads(pickle.dumps(scene)).materials[0]
        self.assertEqual([getattr(copy, name) * 64 for name in floats], list(range(len(floats))))
        self.assertEqual([getattr(copy, name).image[0, 0, 0] for name in maps], list(range(20)))
        self.assertEqual((copy.normal_map.wrap_u, copy.normal_map.wrap_v),
                         ("repeat", "clamp_to_edge"))

    def test_arrays_are_views_and_edits_show(self):
        scene = diorama.load(TRIANGLE.encode())
        part = scene.meshes[0].primitives[0]
        self.assertTrue(np.shares_memory(part.positions, part.positions))
        self.assertFalse(part.positions.flags.writeable)
        self.assertEqual((part.faces.shape, part.tangents), ((1, 3), None))
        part.positions = part.positions + (0, 0, 2)
        self.assertAlmostEqual(middle(scene, "depth"), 7, 3)
        with self.assertRaises(diorama.Error):
            part.faces = [[0, 1, 3]]
        part.material = scene.add_material(roughness=1)
        part.material.metallic_roughness_map.image = np.full((1, 1, 3), 51, np.uint8)
        self.assertAlmostEqual(middle(scene, "roughness_metalness")[0], 0.2, 2)
        self.assertEqual(middle(scene, "material_ids"), part.material.id)

        hit = diorama.pick(scene, (16, 16), **FRONT)
        self.assertEqual((hit.node.mesh, hit.material), (scene.meshes[0], part.material))
        np.testing.assert_allclose(hit.position, (1 / 16, -1 / 16, 2), atol=1e-3)
        self.assertIsNone(diorama.pick(scene, (0, 0), **FRONT))

    def test_lights_and_cameras_can_be_edited(self):
        scene = diorama.load(TRIANGLE.encode())
        lamp = scene.add_light("directional", 1)
        self.assertEqual(scene.lights, [lamp.light])
        dark = {"options": {"environment.intensity": 0}, **FRONT}
        lamp.light.color = (0, 1, 0)
        red, green, _, _ = diorama.render(scene, **dark).color[16, 16]
        self.assertGreater(green, red + 50)
        scene.add_camera(diorama.View((0, 0, 5), (0, 0, 0))).camera.vertical_angle = np.pi / 2
        self.assertAlmostEqual(scene.camera(0).intrinsics((10, 10))[0, 0], 5, 5)

    def test_models_load_from_memory(self):
        data = trimesh.creation.box().export(file_type="glb")
        for source in [data, bytearray(data), io.BytesIO(data), np.frombuffer(data, np.uint8)]:
            np.testing.assert_allclose(diorama.load(source).bounds[1], 0.5)
        with self.assertRaisesRegex(diorama.Error, "upload.glb"):
            diorama.load(data[:99], name="upload.glb")
        with self.assertRaisesRegex(diorama.Error, "no/such.glb: cannot open"):
            diorama.load(b"no/such.glb")
        with self.assertRaises(TypeError):
            diorama.load(3)

    def test_trimesh_objects_are_taken_as_they_are(self):
        box = trimesh.creation.box()
        self.assertAlmostEqual(middle(box, "depth"), 8.5, 3)
        self.assertEqual(diorama.Scene().add_mesh(box, name="box").name, "box")
        box.visual.face_colors = (255, 128, 0, 255)
        np.testing.assert_allclose(middle(box, "base_color"), (1, 0.216, 0), atol=2e-3)

        picture = Image.fromarray(np.array([[[255, 0, 0]], [[0, 0, 255]]], np.uint8))
        box.visual = trimesh.visual.TextureVisuals(np.tile((0.5, 0.75), (8, 1)), image=picture)
        np.testing.assert_allclose(middle(box, "base_color"), (1, 0, 0), atol=2e-3)

        group = trimesh.Scene()
        group.add_geometry(box, node_name="far", transform=np.eye(4) + np.eye(4, k=3) * 5)
        group.add_geometry(trimesh.PointCloud([[1e8, 0, 0], [1e8 + 1, 0, 0]]))
        group.add_geometry(trimesh.load_path(np.array([[0, 0, 0], [0, 7, 0], [0, 7, 1]])))
        scene = diorama.load(group)
        self.assertEqual(scene.find("far").translation[0], 5)
        np.testing.assert_array_equal(scene.bounds[1], (1e8 + 1, 7, 1))

    def test_a_pickled_scene_draws_the_same_with_the_same_ids(self):
        scene = diorama.demo_scene()
        scene.nodes[-1].remove()
        scene.normalize()
        scene.animate(1)
        view = scene.views(3)[1]
        pictures = [diorama.render(one, view=eye, size=(64, 64), labels=["material_ids"])
                    for one, eye in [(scene, view), pickle.loads(pickle.dumps((scene, view)))]]
        for name in ["color", "ids", "material_ids"]:
            np.testing.assert_array_equal(*(getattr(picture, name) for picture in pictures))


unittest.main()

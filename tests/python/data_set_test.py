"""Cameras, labels and annotations, as another program would read the files."""
import json
import unittest

import numpy as np
from PIL import Image

from program import TRIANGLE, ProgramTest

SIZE = ["--resolution", "96,72"]


def pose(eye):
    """OpenCV's world_from_camera, looking at the origin."""
    forward = -np.array(eye) / np.linalg.norm(eye)
    right = np.cross(forward, [0, 1, 0])
    right /= np.linalg.norm(right)
    return np.vstack([np.column_stack([right, np.cross(forward, right), forward, eye]),
                      [0, 0, 0, 1]])


def camera(eye, **more):
    return {"width": 96, "height": 72, "intrinsics": [[110, 0, 40], [0, 90, 42.5], [0, 0, 1]],
            "world_from_camera": pose(eye).tolist(), **more}


def bilinear(image, x, y):
    left, top = np.floor(x).astype(int), np.floor(y).astype(int)
    image = np.pad(image.astype(float), [(0, 1), (0, 1)] + [(0, 0)] * (image.ndim - 2))
    return sum(((1 - abs(x - i)) * (1 - abs(y - j)) * image[j, i].T).T
               for i in (left, left + 1) for j in (top, top + 1))


class DataSet(ProgramTest):
    def render(self, *words, **options):
        result = self.run_program("render", *words, **options)
        self.assertEqual(result.returncode, 0, result.stderr)
        return result

    def array(self, name):
        path = self.folder / name
        return np.load(path) if path.suffix == ".npy" else np.asarray(Image.open(path))

    def json(self, name):
        return json.loads(self.read(name))

    def test_depth_reprojects_between_two_given_cameras(self):
        self.write("wall.obj", TRIANGLE)
        cameras = [camera([0.5, 0.3, 4]), camera([-1.5, 0.8, 3])]
        self.write("in.json", json.dumps(cameras))
        for device in ["native", "llvmpipe"]:
            self.render("wall.obj", "--cameras", "in.json", "-o", "{frame}.png", "--device", device,
                        "--depth", "{frame}.npy", "--positions", "p{frame}.npy")
            first, second = self.array("0.npy"), self.array("1.npy")
            v, u = np.nonzero(first)
            lens = np.array(cameras[0]["intrinsics"])
            points = np.linalg.solve(lens, [u, v, np.ones_like(u)]) * first[v, u]
            world = cameras[0]["world_from_camera"] @ np.array([*points, np.ones_like(u)])
            np.testing.assert_allclose(world[2], 0, atol=1e-3)
            np.testing.assert_allclose(world[:3].T, self.array("p0.npy")[v, u], atol=1e-4)
            seen = lens @ np.linalg.solve(cameras[1]["world_from_camera"], world)[:3]
            x, y = np.clip(seen[:2] / seen[2], 0, [[95], [71]])
            inside = (bilinear(second > 0, x, y) > 0.9999) & (y < 71)
            self.assertGreater(inside.sum(), 800)
            np.testing.assert_allclose(bilinear(second, x, y)[inside], seen[2, inside], atol=2e-3)

    def test_flow_warps_one_frame_onto_the_next(self):
        self.render(*SIZE, "--turntable", "24", "--animation-index", "0", "-o", "{frame}.png",
                    "--flow", "f{frame}.flo", "--ids", "i{frame}.npy")
        file = self.read("f5.flo")
        self.assertEqual(file[:4], b"PIEH")
        flow = np.frombuffer(file, "<f4", offset=12).reshape(72, 96, 2)
        v, u = np.nonzero(self.array("i5.npy"))
        x, y = np.clip(np.array([u, v]) + flow[v, u].T, 0, [[95], [71]])
        earlier = self.array("i4.npy")
        warped = earlier[np.rint(y).astype(int), np.rint(x).astype(int)]
        misses = np.mean(warped != self.array("i5.npy")[v, u])
        self.assertLess(misses, 0.6 * np.mean(earlier[v, u] != self.array("i5.npy")[v, u]))

        self.write("m.obj", "mtllib m.mtl\nusemtl a\nv -1 -1 0\nv 1 -1 0\nv 0 1 0\n"
                   "vt 0 0\nvt 1 0\nvt 0.5 1\nf 1/1 2/2 3/3\n")
        self.write("m.mtl", "newmtl a\nKd 1 1 1\nmap_Kd m.png\n")
        wave = 128 + 100 * np.sin(np.mgrid[:64, :64, :3].sum(axis=0) / 5)
        Image.fromarray(wave.astype(np.uint8)).save(self.folder / "m.png")
        self.write("in.json", json.dumps([camera([0.5, 0.3, 3]), camera([-1.5, 0.8, 3.5])]))
        self.render("m.obj", "--cameras", "in.json", "-o", "{frame}.png", "--flow", "f{frame}.npy",
                    "--base-color", "c{frame}.npy")
        before, after, flow = self.array("c0.npy"), self.array("c1.npy"), self.array("f1.npy")
        v, u = np.nonzero(after[..., 0])
        x, y = np.clip(np.array([u, v]) + flow[v, u].T, 0, [[95], [71]])
        inside = bilinear(before[..., 0] > 0, x, y) > 0.9999
        self.assertLess(np.abs(bilinear(before, x, y) - after[v, u])[inside].mean(), 0.01)
        self.assertGreater(np.abs(before - after)[v, u][inside].mean(), 0.05)
        self.assertFalse(self.array("f0.npy").any())

    def test_coco_masks_decode_to_the_ids(self):
        self.render(*SIZE, "--views", "3", "-o", "{frame}.png", "--ids", "i{frame}.npy",
                    "--coco", "coco.json")
        coco = self.json("coco.json")
        names = {one["id"]: one["name"] for one in coco["categories"]}
        for image in coco["images"]:
            frame = image["id"]
            self.assertEqual(image["file_name"], f"{frame}.png")
            ids = np.zeros((72, 96), np.uint32)
            for one in (one for one in coco["annotations"] if one["image_id"] == frame):
                runs = one["segmentation"]["counts"]
                mask = np.repeat(np.arange(len(runs)) % 2, runs).reshape(96, 72).T > 0
                ids[mask] = one["node_id"]
                v, u = np.nonzero(mask)
                self.assertEqual(one["bbox"], [u.min(), v.min(), np.ptp(u) + 1, np.ptp(v) + 1])
                self.assertEqual(one["area"], mask.sum())
                self.assertEqual(names[one["category_id"]],
                                 self.json(f"i{frame}.json")[str(one["node_id"])])
            np.testing.assert_array_equal(ids, self.array(f"i{frame}.npy"))
        shares = [one["visible_share"] for one in coco["annotations"]]
        self.assertEqual(max(shares), 1)
        self.assertTrue(0 < min(shares) < 0.5)

    def test_a_camera_that_we_wrote_draws_the_same_picture(self):
        for flags in [["--views", "3", "--seed", "4"], ["--turntable", "3"],
                      ["--views", "3", "--camera-orthographic"], ["--camera-index", "0"]]:
            count = 3 if "3" in flags else 1
            pattern = "{frame}" if count > 1 else "0"
            self.render(*SIZE, *flags, "-o", f"a{pattern}.png", "--camera-json", f"c{pattern}.json")
            self.write("in.json", json.dumps([self.json(f"c{i}.json") for i in range(count)]))
            self.render("--cameras", "in.json", "-o", "b{frame}.png")
            for i in range(count):
                np.testing.assert_array_equal(self.array(f"a{i}.png"), self.array(f"b{i}.png"),
                                              str(flags))

    def test_nerf_and_colmap_files_hold_the_same_cameras(self):
        self.write("m.obj", TRIANGLE)
        self.write("in.json", json.dumps([camera([1, 2, 4]), camera([-1, 0, 3], width=80)]))
        self.render("m.obj", "--cameras", "in.json", "-o", "a{frame}.png", "--colmap", "sparse/0",
                    "--transforms-json", "transforms.json")
        frame = self.json("transforms.json")["frames"][0]
        self.assertEqual((frame["file_path"], frame["w"]), ("a0.png", 96))
        np.testing.assert_allclose([frame[key] for key in ["fl_x", "fl_y", "cx", "cy"]],
                                   [110, 90, 40.5, 43], 1e-6)
        np.testing.assert_allclose(frame["transform_matrix"], pose([1, 2, 4]) * [1, -1, -1, 1],
                                   atol=1e-6)
        self.render("m.obj", "--cameras", "transforms.json", "-o", "b{frame}.png")
        np.testing.assert_array_equal(self.array("a1.png"), self.array("b1.png"))

        def rows(name):
            lines = self.read(f"sparse/0/{name}.txt").decode().splitlines()
            return [line.split() for line in lines if line and line[0] != "#"]
        self.assertEqual([row[:4] for row in rows("cameras")],
                         [["1", "PINHOLE", "96", "72"], ["2", "PINHOLE", "80", "72"]])
        self.assertEqual(rows("images")[0][8:], ["1", "a0.png"])
        w, *turn = map(float, rows("images")[0][1:5])
        rotation = np.eye(3) + 2 * np.cross(turn, np.cross(turn, np.eye(3)) + w * np.eye(3)).T
        shift = np.array(rows("images")[0][5:8], float)
        np.testing.assert_allclose(np.column_stack([rotation, shift]),
                                   np.linalg.inv(pose([1, 2, 4]))[:3], atol=1e-6)
        np.testing.assert_allclose(np.array(rows("points3D"), float)[:, 3], 0, atol=1e-3)

    def test_a_nerf_file_with_only_an_angle_takes_the_resolution(self):
        nerf = {"camera_angle_x": 2 * np.arctan(0.5), "k1": 0.1,
                "frames": [{"transform_matrix": np.eye(4).tolist()}]}
        self.write("in.json", json.dumps(nerf).encode("utf-16"))
        result = self.render(*SIZE, "--cameras", "in.json", "-o", "a.png",
                             "--camera-json", "c.json")
        self.assertIn("in.json: lens distortion", result.stderr)
        np.testing.assert_allclose(self.json("c.json")["intrinsics"],
                                   [[96, 0, 47.5], [0, 96, 35.5], [0, 0, 1]], 1e-6)

    def test_a_bad_camera_file_names_its_entry_and_field(self):
        good = camera([0, 0, 4])
        for field, value in [("width", 0), ("height", "7"), ("intrinsics", None),
                             ("intrinsics", [[1, 0], [0, 1]]), ("projection", "fisheye"),
                             ("intrinsics", [[9, 1, 4], [0, 9, 4], [0, 0, 1]]),
                             ("intrinsics", [[-9, 0, 4], [0, 9, 4], [0, 0, 1]]),
                             ("world_from_camera", (2 * np.eye(4)).tolist()),
                             ("camera_from_world", np.eye(4).tolist()), ("far", -1)]:
            self.write("in.json", json.dumps([good, {**good, field: value}]))
            result = self.run_program("render", "--cameras", "in.json", "-o", "{frame}.png")
            self.assertEqual(result.returncode, 1)
            self.assertIn(f"in.json: entry 1: '{field}'", result.stderr)
        for text, fault in [("[]", "no camera"), ("[{", "not JSON"), ("[3]", "entry 0: must be"),
                            ('{"frames": [{}]}', "entry 0: 'camera_angle_x'"),
                            ("[" * 9999, "deep")]:
            self.write("in.json", text)
            self.assertIn(fault, self.draw("render", "--cameras", "in.json", "-o", "a.png").stderr)
        self.assertEqual(self.pictures("."), {})
        self.write("in.json", json.dumps([good, good]))
        self.assertIn("{frame", self.draw("render", "--cameras", "in.json", "-o", "a.png").stderr)
        result = self.draw("render", "--cameras", "in.json", "-o", "{frame}.png",
                           "--transforms-json", "in.json")
        self.assertIn("the cameras", result.stderr)

    def test_a_normalized_model_from_standard_input_has_16_bit_depths(self):
        model = "v 10 0 0\nv 14 0 0\nv 12 2 0\nf 1 2 3\n"
        flags = ["-", *SIZE, "--normalize", "--camera-position", "0,0,2", "-o", "a.png"]
        result = self.render(*flags, "--depth16", "d.png", "--camera-json", "c.json", input=model)
        self.assertIn("scaled by 0.25", result.stderr)
        self.assertEqual(self.json("c.json")["normalization"],
                         {"scale": 0.25, "translation": [-3, -0.25, 0]})
        self.assertEqual(set(self.array("d.png").ravel()), {0, 2000})
        result = self.render(*flags, "--depth16", "d.png", "--depth-scale", "4e4", input=model)
        self.assertIn("change --depth-scale", result.stderr)
        self.assertIn("stdin: ", self.run_program("info", "-", input="").stderr)

    def test_large_arrays_are_whole_whatever_their_size(self):
        self.write("m.obj", TRIANGLE)
        for height in [512, 515]:
            self.render("m.obj", "--resolution", f"517,{height}", "--camera-direction", "0,0,-1",
                        "--camera-zoom-factor", "9", "-o", "a.png", "--normals", "n.npy")
            np.testing.assert_allclose(self.array("n.npy"), np.tile([0, 0, 1], (height, 517, 1)),
                                       atol=1e-5)

    def test_a_batch_resumes_a_data_set_whole(self):
        self.write("m/a.obj", TRIANGLE)
        self.write("in.json", json.dumps([camera([0, 0, 4]), camera([1, 0, 4])]))
        words = ["batch", "m", "--cameras", "in.json", "-o", "out/{model}/{frame}.png",
                 "--normalize", "--flow", "out/{model}/{frame}.npy",
                 "--coco", "out/{model}/coco.json"]
        self.assertIn("1 done", self.run_program(*words).stderr)
        self.assertEqual(self.report()["a.obj"]["normalization"]["scale"], 0.5)
        whole = [self.read("out/a/coco.json"), self.read("out/a/1.npy")]
        self.assertIn("1 already finished", self.run_program(*words).stderr)
        for name in ["1.png", "coco.json"]:
            (self.folder / "out/a" / name).unlink()
            self.assertIn("1 done", self.run_program(*words).stderr)
            self.assertEqual([self.read("out/a/coco.json"), self.read("out/a/1.npy")], whole)
        self.write("in.json", json.dumps([camera([0, 0, 5]), camera([1, 0, 4])]))
        self.assertIn("1 done", self.run_program(*words).stderr)

    def test_a_helper_without_its_libraries_is_no_damaged_model(self):
        self.write("helper", "#!/bin/sh\nexit 127\n").chmod(0o755)
        self.write("a.x", "xof 0303txt 0032\n")
        result = self.run_program("info", "a.x", variables={"DIORAMA_IMPORT_HELPER": "./helper"})
        self.assertIn("libraries are not installed", result.stderr)


unittest.main()

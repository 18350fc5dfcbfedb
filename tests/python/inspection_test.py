"""The program's sections, parts, health reports and contact sheets."""
import json
import unittest
import zipfile

import numpy as np
from PIL import Image

from program import ProgramTest, cube_obj, png

FRONT = ["--camera-position", "0,0,20", "--camera-focal-point", "0,0,0", "--resolution", "96,48"]


class Inspection(ProgramTest):
    def data(self, label, *flags):
        result = self.run_program("render", "m.obj", *FRONT, "-o", "a.png", f"--{label}", "a.npy",
                                  *flags)
        self.assertEqual(result.returncode, 0, result.stderr)
        return np.load(self.folder / "a.npy")

    def test_a_section_removes_the_side_of_its_normal(self):
        self.write("m.obj", cube_obj())
        for device in ["native", "llvmpipe"]:
            depth = self.data("depth", "--section", "0,0,0.25,0,0,2", "--section", "0,0,0,-1,0,0",
                              "--device", device)
            self.assertAlmostEqual(depth[24, 50], 19.75, 3)
            self.assertFalse(depth[:, :48].any())

    def test_a_bad_section_is_a_wrong_command_line(self):
        for values in [["0,0,0,0,0,0"], ["1,2,3"], ["0,0,0,nan,0,1"], ["0,0,0,0,0,1"] * 7]:
            result = self.draw("render", "-o", "a.png", *(f"--section={one}" for one in values))
            self.assertEqual(result.returncode, 2, values)
            self.assertIn("--section", result.stderr)

    def test_pictures_with_nothing_in_them_get_a_warning(self):
        self.write("m/a.obj", cube_obj())
        for words in [["render", "m/a.obj", "-o", "a.png"],
                      ["render", "m/a.obj", "-o", "{frame}.png", "--views", "2"],
                      ["batch", "m", "-o", "out/{model}.png"]]:
            self.assertNotIn("nothing to draw", self.draw(*words).stderr)
            said = self.draw(*words, "--section", "0,-2,0,0,1,0").stderr
            self.assertTrue(words[0] == "batch" or "nothing to draw" in said, words)
        self.assertEqual(self.report()["a.obj"]["warnings"], ["the scene has nothing to draw"])

    def test_parts_explode_and_are_isolated_by_name(self):
        self.write("m.obj", cube_obj("left", -1) + cube_obj("right", 1))
        x = self.data("positions", "--explode", "2")[24, :, 0]
        np.testing.assert_allclose([x.min(), np.abs(x[x != 0]).min(), x.max()], [-4, 2, 4],
                                   atol=0.25)
        self.assertEqual(self.data("positions", "--isolate", "right")[..., 0].min(), 0)
        result = self.draw("render", "m.obj", "-o", "a.png", "--isolate", "middle")
        self.assertEqual(result.returncode, 1)
        self.assertIn("middle", result.stderr)

    def test_feature_edges_change_the_picture_but_not_its_data(self):
        self.write("m.obj", cube_obj())
        depth = self.data("depth")
        plain = self.read("a.png")
        np.testing.assert_array_equal(self.data("depth", "--feature-edges"), depth)
        self.assertNotEqual(self.read("a.png"), plain)

    def test_info_counts_faults_and_names_missing_textures(self):
        self.write("m.obj", "mtllib m.mtl\nusemtl a\n" + cube_obj("tray", sides=5))
        self.write("m.mtl", "newmtl a\nmap_Kd here.png\nmap_Ke gone.png\n")
        self.write("here.png", png([9, 9, 9], side=48))
        self.assertEqual(json.loads(self.run_program("info", "m.obj", "--json").stdout)["health"], {
            "open_edges": 4, "non_manifold_edges": 0, "flipped_faces": 0, "degenerate_faces": 0,
            "texture_bytes": 48 * 48 * 4 * 4 // 3, "missing_textures": ["gone.png"]})
        self.assertRegex(self.run_program("info", "m.obj").stdout, r"open edges +4, .* in 'tray'")
        self.assertNotIn("open edges", self.run_program("info", "m.obj", "--no-health").stdout)

    def test_a_texture_is_missing_whether_absent_or_damaged_and_wherever_the_model_is(self):
        files = {"m.obj": "mtllib m.mtl\nusemtl a\n" + cube_obj("sound") + "usemtl b\n"
                          + cube_obj("bare", x=5),
                 "m.mtl": "newmtl a\nnewmtl b\nmap_Kd torn.png\nmap_Ke C:\\maps\\gone.png\n",
                 "torn.png": "no picture"}
        with zipfile.ZipFile(self.folder / "m.zip", "w") as archive:
            for name, text in files.items():
                archive.writestr(name, text)
                self.write(name, text)
        self.run_program("bake", "m.obj", "-o", "m.dio")
        for model in ["m.obj", "m.zip", "m.dio"]:
            self.assertRegex(
                self.run_program("info", model).stdout,
                r"missing textures +2, such as at \(5, 0, 0\) in 'bare'\n +gone.png\n +torn.png\n")

    def test_a_sheet_has_a_cell_for_each_model_even_a_bad_one(self):
        for name, color in [("a", "1 0 0"), ("c", "0 0 1")]:
            self.write(f"m/{name}.obj", f"mtllib {name}.mtl\nusemtl a\n" + cube_obj())
            self.write(f"m/{name}.mtl", f"newmtl a\nKd {color}\n")
        self.write("m/b.glb", "glTF?")
        result = self.run_program("sheet", "m", "--columns", "3", "--resolution", "64,64")
        self.assertEqual(result.returncode, 1)
        self.assertIn("b.glb", result.stderr)
        sheet = np.asarray(Image.open(self.folder / "sheet.png").convert("RGB"))
        first, _, last = (cell[40, 40] for cell in np.array_split(sheet, 3, axis=1))
        self.assertEqual((first.argmax(), last.argmax()), (0, 2))
        self.assertGreater(sheet[76:].max(), 150, "captions")
        self.assertEqual({path.name for path in self.folder.iterdir()}, {"m", "sheet.png"})

    def test_a_sheet_stands_each_format_on_its_usual_axis(self):
        self.write("m/a.xyz", "0 0 0\n0 0 1\n1 0 9\n")
        sheets = []
        for flags in [[], ["--up", "+Z"], ["--up", "+Y"]]:
            self.run_program("sheet", "m", *flags)
            sheets.append(self.read("sheet.png"))
        self.assertEqual([one == sheets[0] for one in sheets], [True, True, False])

    def test_a_sheet_turns_its_page_and_never_replaces_a_texture(self):
        for number in range(101):
            self.write(f"many/{number}.obj", cube_obj())
        self.assertEqual(self.draw("sheet", "many", "-o", "s.png").returncode, 0)
        self.assertEqual(set(self.pictures(".")), {"s.png", "s-2.png"})
        texture = self.textured_model()
        before = texture.read_bytes()
        self.assertEqual(self.draw("sheet", "m", "-o", texture).returncode, 1)
        self.assertEqual(texture.read_bytes(), before)


unittest.main()

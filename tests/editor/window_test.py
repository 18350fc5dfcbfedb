"""Works the real editor under Xvfb, with the validation layer on. $DIORAMA is the program."""
import json
import os
import re
import shutil
import subprocess
import tempfile
import time
import unittest
from pathlib import Path

from driver import Editor, Windowed

PROGRAM = os.environ["DIORAMA"]
SOURCE = Path(__file__).resolve().parents[2] / "src"


def model(color):
    """An unlit triangle (-1,-1), (1,-1), (0,1), and a small one behind it."""
    return json.dumps({
        "asset": {"version": "2.0"}, "extensionsUsed": ["KHR_materials_unlit"],
        "buffers": [{"byteLength": 36, "uri": "data:application/octet-stream;base64,"
                     "AACAvwAAgL8AAAAAAACAPwAAgL8AAAAAAAAAAAAAgD8AAAAA"}],
        "bufferViews": [{"buffer": 0, "byteLength": 36}],
        "accessors": [{"bufferView": 0, "count": 3, "type": "VEC3", "componentType": 5126}],
        "materials": [{"pbrMetallicRoughness": {"baseColorFactor": [*color, 1]},
                       "extensions": {"KHR_materials_unlit": {}}}],
        "meshes": [{"primitives": [{"attributes": {"POSITION": 0}, "material": 0}]}],
        "nodes": [{"name": "sail", "mesh": 0},
                  {"name": "flag", "mesh": 0, "translation": [0, 0, -0.1], "scale": [0.1] * 3}],
        "scenes": [{"nodes": [0, 1]}]})


def box():
    """From the origin to (0.4, 0.3, 0.2), as OFF."""
    corners = "".join(f"{x} {y} {z}\n" for x in (0, 0.4) for y in (0, 0.3) for z in (0, 0.2))
    faces = ["0 1 3 2", "4 6 7 5", "0 4 5 1", "2 3 7 6", "0 2 6 4", "1 5 7 3"]
    return "OFF\n8 6 0\n" + corners + "".join(f"4 {face}\n" for face in faces)


class Window(unittest.TestCase):
    def setUp(self):
        self.folder = Path(self.enterContext(tempfile.TemporaryDirectory()))
        self.model = self.folder / "boat.gltf"
        self.model.write_text(model([0, 1, 0]))

    def start(self, *flags, **variables):
        editor = Editor(PROGRAM, self.folder, [self.model, "--validate", "--quality", "preview",
                                               "--tone-mapping", "none", *flags], **variables)
        self.addCleanup(editor.close)
        editor.wait_for(lambda state: state["pictures_drawn"] > 0)
        editor.xdotool("windowfocus", editor.window())
        return editor

    def sail_color(self, editor):
        x, y = editor.state()["widgets"]["viewport"]
        return editor.color_at(x + 20, y + 60)

    def quit(self, editor):
        editor.xdotool("key", "ctrl+q")
        self.assertEqual(editor.process.wait(60), 0)
        self.assertNotIn("validation", editor.log.read_text())

    def test_edit_and_save(self):
        editor = self.start()
        editor.wait_for(lambda _: self.sail_color(editor) == (0, 255, 0))
        self.assertEqual(editor.click("viewport")["selection"], "sail")
        self.assertEqual(editor.drag("handle X", 30, 0)["undo"], "Move")

        editor.click("Base colour", right=-20)
        editor.key("ctrl+a")
        editor.type("ff0000")
        self.assertEqual(editor.key("Return")["undo"], "Edit material")
        editor.wait_for(lambda _: self.sail_color(editor) == (255, 0, 0))
        self.assertEqual(editor.key("ctrl+z")["undo"], "Move")
        editor.wait_for(lambda _: self.sail_color(editor) == (0, 255, 0))
        self.assertFalse(editor.key("ctrl+z")["is_modified"])
        editor.key("ctrl+shift+z")
        wide = editor.key("ctrl+shift+z")["viewport"]

        editor.xdotool("windowsize", editor.window(), 900, 600)
        editor.wait_for(lambda state: state["viewport"][1] == wide[1] - 160)
        editor.wait_for(lambda _: self.sail_color(editor) == (255, 0, 0))
        editor.xdotool("windowunmap", "--sync", editor.window(), "sleep", 0.3)
        editor.xdotool("windowmap", "--sync", editor.window(), "windowfocus", editor.window())

        self.assertIn("Discard", editor.key("ctrl+q")["widgets"])
        editor.click("Cancel")
        editor.key("ctrl+shift+s")
        editor.type("saved.gltf")
        state = editor.key("Return")
        self.assertEqual((state["is_modified"], state["errors"]), (False, []))
        saved = json.loads((self.folder / "saved.gltf").read_text())
        x, y, z = saved["nodes"][0]["translation"]
        self.assertTrue(0.03 < x < 0.3 and y == z == 0, (x, y, z))
        factors = saved["materials"][0]["pbrMetallicRoughness"]
        self.assertEqual(factors["baseColorFactor"], [1, 0, 0, 1])

        time.sleep(1)
        at_rest = editor.state()
        time.sleep(1)
        self.assertEqual(editor.state(), at_rest)
        self.quit(editor)

    def test_files(self):
        editor = self.start()
        (self.folder / "bad.glb").write_text("glTF?")
        editor.key("ctrl+o")
        editor.type("bad.glb")
        self.assertIn("bad.glb", editor.key("Return")["errors"][0])
        self.assertIn("node sail", editor.state()["widgets"])

        self.model.write_text(model([0, 0, 1]))
        editor.wait_for(lambda _: self.sail_color(editor) == (0, 0, 255))
        self.assertEqual(editor.click("node flag")["selection"], "flag")
        rows = editor.state()["widgets"]
        down = rows["node sail"][1] - rows["node flag"][1]
        self.assertEqual(editor.drag("node flag", 0, down)["undo"], "Reparent")
        editor.key("ctrl+s")
        self.assertEqual(json.loads(self.model.read_text())["nodes"][0]["children"], [1])
        self.quit(editor)

    def test_analysis(self):
        self.model = self.folder / "box.off"
        self.model.write_text(box())
        editor = self.start("--up", "+Y")
        for key in ["g", "1", "5", "Home"]:
            editor.key(key)
        x, y = editor.state()["widgets"]["viewport"]

        def reach(right, down):
            """How many pixels the box extends from the middle."""
            def is_dark(step):
                return max(editor.color_at(x + step * right, y + step * down)) < 90
            return editor.wait_until(lambda: next(filter(is_dark, range(400)), 0))

        right, down = reach(1, 0) - 4, reach(0, 1) - 4
        editor.key("m")
        editor.click("viewport", -right, -down)
        editor.click("viewport", right, down)
        editor.wait_for(lambda state: state["measurements"] == ["500 mm"])
        editor.click("Angle")
        for corner in [(right, -down), (-right, -down), (right, down)]:
            editor.click("viewport", *corner)
        editor.click("Show in")
        self.assertEqual(editor.click("cm")["measurements"], ["50 cm", "36.87°"])

        def is_cap():
            red, green, _ = editor.color_at(x - right / 2, y + down / 2)
            return red > 1.3 * green

        self.assertFalse(is_cap())
        self.assertIn("--section 0.2,0.15,0.1,0,0,1", editor.key("x")["render_command"])
        editor.wait_until(is_cap)
        editor.drag("viewport", 120, 0, start=(-right, down + 30))
        state = editor.drag("handle Z", -20, 0)
        depth = float(re.search(r"--section 0.2,0.15,([^,]+),0,0,1", state["render_command"])[1])
        self.assertTrue(0.005 < abs(depth - 0.1) < 0.09, depth)
        self.assertNotIn("--section", editor.click("Remove the section")["render_command"])
        self.assertFalse(editor.state()["is_modified"])
        editor.key("Right")
        editor.wait_for(lambda state: state["file"].endswith("boat.gltf"))
        self.quit(editor)

    def test_health(self):
        self.model = self.folder / "pair.obj"
        self.model.write_text("mtllib pair.mtl\n" + "".join(
            f"o {name}\nusemtl {name}\nv {x} 0 0\nv {x + 1} 0 0\nv {x} 1 0\nf -3 -2 -1\n"
            for name, x in [("plain", 0), ("bare", 2)]))
        (self.folder / "pair.mtl").write_text("newmtl plain\nnewmtl bare\nmap_Kd gone.png\n")
        editor = self.start()

        def shows_green_box():
            x, y = map(round, editor.state()["widgets"]["viewport"])
            row = [editor.color_at(x + step, y) for step in range(-250, 250)]
            return any(green > 200 and red < 150 and blue < 180 for red, green, blue in row)

        self.assertFalse(shows_green_box())
        for widget in ["Analysis", "Sections", "Measuring", "Health"]:
            editor.click(widget)
        before = editor.wait_for(lambda state: "Go to the next" in state["widgets"])["widgets"]
        state = editor.click("Go to the next")
        self.assertEqual(state["selection"], "bare")
        self.assertEqual(state["widgets"]["Go to the next"], before["Go to the next"])
        editor.wait_until(shows_green_box)
        editor.click("Inspector")
        self.assertEqual(editor.click("Stop listing it")["undo"], "Edit material")
        editor.click("Analysis")
        editor.wait_for(lambda state: "Go to the next" in state["widgets"]
                        and state["widgets"]["Go to the next"][1] < before["Go to the next"][1])
        self.assertFalse(shows_green_box())
        editor.key("ctrl+z")
        editor.wait_until(shows_green_box)
        self.quit(editor)

    def test_narrow_viewport(self):
        def axes_below_toolbar(state):
            return state["widgets"]["axes"][1] - state["widgets"]["Grid"][1]

        editor = self.start()
        self.assertGreater(axes_below_toolbar(editor.state()), 60)
        self.assertLess(axes_below_toolbar(editor.key("Tab")), 30)
        self.quit(editor)

    def test_recovery(self):
        editor = self.start()
        editor.click("node flag")
        editor.key("Delete")
        editor.wait_for(lambda state: state["is_modified"] and state["survives_crash"])
        editor.close()

        editor = self.start()
        self.assertIn("node flag", editor.state()["widgets"])
        editor.click("Recover")
        editor.wait_for(lambda state: state["is_modified"] and "node flag" not in state["widgets"])
        editor.key("ctrl+s")
        self.assertEqual(len(json.loads(self.model.read_text())["nodes"]), 1)
        self.quit(editor)
        self.assertEqual(list((self.folder / "diorama/recovery").iterdir()), [])

    def test_lettering(self):
        """Without a font, these names would all be three question marks."""
        names = ["椅子腿", "机の脚", "???"]
        scene = json.loads(model([0, 1, 0]))
        scene.update(nodes=[{"name": name, "mesh": 0} for name in names],
                     scenes=[{"nodes": [0, 1, 2]}])
        self.model.write_text(json.dumps(scene))
        editor = self.start()

        def row(name):
            y = editor.state()["widgets"]["node " + name][1]
            return tuple(editor.color_at(x, y) for x in range(150))

        editor.wait_until(lambda: len(set(map(row, names))) == 3)
        self.quit(editor)

    def test_options(self):
        editor = self.start()
        editor.click("Renderer")
        editor.click("Statistics")
        editor.click("Bloom")
        editor.act(*editor.point_at("bloom.strength"), "click", "--repeat", 2, 1, events=4)
        editor.key("ctrl+a")
        editor.type("0.123456")
        self.assertIn("bloom.strength=0.123456", editor.key("Return")["render_command"])
        self.quit(editor)

    def test_shaders(self):
        shaders = shutil.copytree(SOURCE, self.folder / "src")
        editor = self.start("--shader-folder", shaders)
        path = shaders / "vulkan/passes/opaque/opaque.frag"
        original = path.read_text()
        path.write_text(original.replace("find_base_color().rgb", "vec3(1.0, 0.0, 1.0)"))
        editor.wait_for(lambda _: self.sail_color(editor) == (255, 0, 255))
        path.write_text(original + "oops")
        editor.wait_for(lambda state: "opaque.frag" in state["shader_error"])
        editor.key("g")
        self.assertEqual(self.sail_color(editor), (255, 0, 255))
        path.write_text(original)
        editor.wait_for(lambda _: self.sail_color(editor) == (0, 255, 0))
        self.assertEqual(editor.state()["shader_error"], "")
        self.quit(editor)

    def test_shared_device(self):
        editor = self.start(DIORAMA_SHARE_DEVICE="1")
        editor.wait_for(lambda _: self.sail_color(editor) == (0, 255, 0))
        self.assertEqual(editor.click("viewport")["selection"], "sail")
        self.assertEqual(editor.drag("handle X", 30, 0)["undo"], "Move")
        wide = editor.key("ctrl+z")["viewport"]
        editor.xdotool("windowsize", editor.window(), 900, 600)
        editor.wait_for(lambda state: state["viewport"][1] == wide[1] - 160)
        self.model.write_text(model([0, 0, 1]))
        editor.wait_for(lambda _: self.sail_color(editor) == (0, 0, 255))
        self.quit(editor)

    def test_own_device(self):
        example = Windowed([Path(PROGRAM).with_name("own_device"), "40"], self.folder, "640x360",
                           {"VK_INSTANCE_LAYERS": "VK_LAYER_KHRONOS_validation"})
        self.addCleanup(example.close)

        def shows_scene_sparks_and_text():
            pixels = example.screen()[2]
            colors = list(zip(pixels[2::4], pixels[1::4], pixels[::4]))
            sparks = sum(green > 150 and green > 2 * max(red, blue) for red, green, blue in colors)
            text = colors[:640 * 80].count((255, 255, 255))
            return len(set(colors)) > 2000 and sparks > 200 and text > 100

        example.wait_until(shows_scene_sparks_and_text)
        self.assertEqual(example.process.wait(example.patience), 0)
        self.assertNotIn("Validation", example.log.read_text())

    def test_no_display(self):
        result = subprocess.run([PROGRAM, "view"], env={}, capture_output=True, text=True)
        self.assertEqual(result.returncode, 1)
        self.assertRegex(result.stderr, "no display.*'diorama render'")


if __name__ == "__main__":
    unittest.main()

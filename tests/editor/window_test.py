"""Works the real editor under Xvfb, with the validation layer on. $DIORAMA is the program."""
import json
import os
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

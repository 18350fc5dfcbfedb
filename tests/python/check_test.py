"""`diorama check`, and sequences on a Vulkan device."""
import json
import subprocess
import unittest

from program import PROGRAM, ProgramTest

GREY = "#version 460\nlayout(location = 0) out vec4 result;\nvoid main() { result = vec4(0.5); }\n"


class Check(ProgramTest):
    def start(self, *arguments):
        return subprocess.run([PROGRAM, *arguments], cwd=self.folder, capture_output=True,
                              text=True)

    def report(self):
        return json.loads(self.read("diorama-check/report.json"))["cases"]

    def test_every_case_passes(self):
        result = self.start("check", "--validate")
        self.assertEqual(result.returncode, 0, result.stdout + result.stderr)
        self.assertGreater([case["result"] for case in self.report()].count("passed"), 10)
        self.assertIn(b"<img src=lens.diff.png>", self.read("diorama-check/index.html"))

    def test_a_spoiled_shader_fails(self):
        subprocess.run(["glslc", self.write("grey.frag", GREY), "-o", self.folder / "grey.spv"],
                       check=True)
        result = self.start("check", "--case", "preview", "--shader", "opaque.frag=grey.spv")
        self.assertEqual(result.returncode, 1)
        self.assertIn("1 of 1 cases failed", result.stderr)
        [case] = self.report()
        self.assertGreater(case["rms"], case["most_rms"])
        self.assertTrue(self.read("diorama-check/preview.diff.png").startswith(b"\x89PNG"))

    def test_an_unknown_case_lists_the_others(self):
        self.assertIn("weather", self.start("check", "--case", "rain").stderr)

    def test_overlapped_frames_equal_single_ones(self):
        common = ["render", "--resolution", "64,48", "--quality", "preview", "--validate",
                  "-D", "geometry.path=indirect", "--turntable", "4"]
        self.assertEqual(self.start(*common, "-o", "a{frame}.png", "--stats", "s.json").stderr, "")
        self.assertEqual(json.loads(self.read("s.json"))["passes"][0]["queue"], "graphics")
        native = [flag for flag in common if flag != "--validate"] + ["--device", "native"]
        result = self.start(*native, "-o", "b{frame}.png", "--reference", "a{frame}.png",
                            "--reference-threshold", "4")
        self.assertEqual(result.returncode, 0, result.stderr)


if __name__ == "__main__":
    unittest.main()

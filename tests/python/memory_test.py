"""What the program does when memory runs out."""
import resource
import unittest

from program import TRIANGLE, ProgramTest, png


def limited_to(mebibytes):
    return {"preexec_fn": lambda: resource.setrlimit(resource.RLIMIT_AS, [mebibytes << 20] * 2)}


class Memory(ProgramTest):
    def setUp(self):
        super().setUp()
        if self.run_program("--version", **limited_to(200)).returncode != 0:
            self.skipTest("the sanitizers cannot start under a limit")

    def test_a_command_works_or_says_so_under_any_limit(self):
        self.write("a.obj", TRIANGLE)
        for command in [["render", "-o", "a.png"], ["batch", "a.obj", "-o", "out/{model}.png"]]:
            for mebibytes in range(200, 650, 50):
                result = self.draw(*command, **limited_to(mebibytes))
                if result.returncode != 0:
                    self.assertEqual(result.returncode, 1, (mebibytes, result.stderr))
                    self.assertIn("out of memory", result.stderr, mebibytes)

    def test_a_bake_without_room_for_a_texture_fails_and_is_not_cached(self):
        self.textured_model().write_bytes(png([255, 0, 0], 8192))
        bake = self.run_program("bake", "m/chair.obj", "-o", "a.dio", **limited_to(250))
        self.assertEqual(bake.returncode, 1)
        self.assertIn("out of memory", bake.stderr)
        self.assertFalse((self.folder / "a.dio").exists())
        info = self.run_program("info", "m/chair.obj", "--cache", **limited_to(250),
                                variables={"DIORAMA_CACHE_DIR": "cache"})
        self.assertIn("was not kept", info.stderr)
        self.assertEqual(list(self.folder.glob("cache/bakes/*")), [])


if __name__ == "__main__":
    unittest.main()

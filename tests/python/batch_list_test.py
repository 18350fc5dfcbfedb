"""The sources of `diorama batch`, as people and their tools write them."""
import shutil
import unittest

from program import SLIVER, TRIANGLE, ProgramTest


class Sources(ProgramTest):
    def setUp(self):
        super().setUp()
        self.write("m/a.obj", TRIANGLE)
        self.write("m/b é.obj", SLIVER)

    def names(self, *sources, status=0, **options):
        shutil.rmtree(self.folder / "out", ignore_errors=True)
        result = self.draw("batch", *sources, "-o", "out/{model}.png", **options)
        self.assertEqual(result.returncode, status, result.stderr)
        return {name.removesuffix(".png") for name in self.pictures()}

    def test_every_form_of_a_list_gives_the_same_pictures(self):
        plain = "m/a.obj\r\nm/b é.obj\r\n"
        forms = ['"m/a.obj"\r\n\'m/b é.obj\'\r\n', "  m/a.obj\n  # note\n\n\tm/b é.obj \n",
                 "m/a.obj\rm/b é.obj\r", "m/a.obj\0m/b é.obj\0", ".\\m\\a.obj\nm\\b é.obj",
                 "m/*.obj\n", "**/*.obj\n", "m/a.obj\nm/*\n", "~/m/a.obj\n~/m/b*\n",
                 "\n".join(path.as_uri() for path in self.folder.glob("m/*")),
                 plain.encode("utf-8-sig"), plain.encode("utf-16"), plain.encode("utf-16-be")]
        for form in forms:
            with self.subTest(form):
                self.write("list.txt", form)
                self.assertEqual(self.names("list.txt", variables={"HOME": str(self.folder)}),
                                 {"a", "b é"})

    def test_a_list_may_come_through_a_pipe(self):
        for source in ["-", "/dev/stdin"]:
            self.assertEqual(self.names(source, input="m/a.obj\n"), {"a"})

    def test_a_header_fails_and_renames_nothing(self):
        for header in ["path", "m", "a", "*.stl"]:
            self.write("list.txt", header + "\nm/a.obj\nm/b é.obj\n")
            self.assertEqual(self.names("list.txt", status=1), {"a", "b é"})
            self.assertEqual(self.report()[header]["status"], "failed")

    def test_a_name_that_exists_is_taken_literally(self):
        self.write("m/[a]\\ .obj", TRIANGLE)
        self.write("list.txt", "m/[a]\\ .obj\n")
        self.assertEqual(self.names("list.txt"), {"[a]\\ "})

    def test_models_folders_and_lists_mix(self):
        self.assertEqual(self.names("m/a.obj", "m/b é.obj"), {"a", "b é"})
        self.write("n/c.obj", TRIANGLE)
        self.write("list.txt", "m/b é.obj")
        self.assertEqual(self.names("m/a.obj", "n", "list.txt"), {"m/a", "m/b é", "n/c"})
        self.assertEqual(self.names("m/a.obj", "m/lost.glb", status=1), {"a"})

    def test_a_linked_folder_is_followed_once(self):
        self.write("elsewhere/c.obj", TRIANGLE)
        self.write("m/real/d.obj", TRIANGLE)
        links = {"m/first": "../elsewhere", "m/second": "../elsewhere", "m/alias": "real",
                 "m/up": "..", "elsewhere/back": "../m"}
        for link, target in links.items():
            (self.folder / link).symlink_to(target)
        self.assertEqual(self.names("m"), {"a", "b é", "first/c", "real/d"})


if __name__ == "__main__":
    unittest.main()

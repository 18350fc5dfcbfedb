"""exports_test.py LIBRARY HEADERS: the library exports what its headers declare, and no more."""
import re
import subprocess
import sys
import unittest
from pathlib import Path

LIBRARY, HEADERS = sys.argv[1], Path(sys.argv[2])


class Exports(unittest.TestCase):
    def setUp(self):
        listing = subprocess.check_output(
            ["nm", "-DC", "--defined-only", "--just-symbols", LIBRARY], text=True)
        names = (re.match(r"(?:[a-z ]+ for )?([\w:~]+)", line) for line in listing.splitlines())
        self.exported = {name[1] for name in names}
        self.headers = {path.name: re.sub("//.*", "", path.read_text())
                        for path in HEADERS.glob("*.hpp")}

    def test_every_export_is_public(self):
        words = set(re.findall(r"\w+", "".join(self.headers.values())))
        private = {"Engine", "Encoder", "Contents"}
        leaked = [name for name in self.exported
                  if not set(re.findall(r"\w+", name)) <= words - private]
        self.assertEqual(leaked, [])

    def test_every_declared_function_is_exported(self):
        declared = re.findall(r"^(?!inline|template|using|constexpr)\w[^\n({]* (\w+)\([^;{]*\);",
                              "".join(self.headers.values()), re.MULTILINE)
        self.assertGreater(len(declared), 50)
        self.assertEqual([name for name in declared if f"diorama::{name}" not in self.exported], [])


unittest.main(argv=sys.argv[:1])

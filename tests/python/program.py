"""Runs the program, which is $DIORAMA, in a scratch folder on files that a test makes."""
import base64
import json
import os
import struct
import subprocess
import tempfile
import unittest
import zlib
from pathlib import Path

PROGRAM = os.environ["DIORAMA"]
SMALL = ["--resolution", "32,32", "--quality", "preview"]
TRIANGLE = "v -1 -1 0\nv 1 -1 0\nv 0 1 0\nvt 0 0\nf 1/1 2/1 3/1\n"
SLIVER = "v -1 -1 0\nv 1 -1 0\nv 0 9 0\nf 1 2 3\n"
CORNERS = struct.pack("<9f", 0, 0, 0, 1, 0, 0, 0, 1, 0)


def cube_obj(name="cube", x=0, sides=6):
    """From -1 to 1 about (x, 0, 0). The last side faces +Z."""
    corners = "".join(f"v {x + a} {b} {c}\n" for a in (-1, 1) for b in (-1, 1) for c in (-1, 1))
    faces = ["-8 -7 -5 -6", "-4 -2 -1 -3", "-8 -4 -3 -7", "-6 -5 -1 -2", "-8 -6 -2 -4",
             "-7 -3 -1 -5"]
    return f"o {name}\n" + corners + "".join(f"f {face}\n" for face in faces[:sides])


def png(color, side=4):
    def chunk(kind, data):
        return struct.pack(">I", len(data)) + kind + data + struct.pack(
            ">I", zlib.crc32(kind + data))
    packer = zlib.compressobj(1)
    rows = b"".join(packer.compress(b"\0" + bytes(color) * side) for _ in range(side))
    return (b"\x89PNG\r\n\x1a\n" + chunk(b"IHDR", struct.pack(">2I5B", side, side, 8, 2, 0, 0, 0))
            + chunk(b"IDAT", rows + packer.flush()) + chunk(b"IEND", b""))


def gltf(uri="data:;base64," + base64.b64encode(CORNERS).decode(), material="plain", **more):
    return json.dumps({
        "asset": {"version": "2.0"}, "scenes": [{"nodes": [0]}], "nodes": [{"mesh": 0}],
        "materials": [{"name": material}],
        "meshes": [{"primitives": [{"attributes": {"POSITION": 0}, "material": 0}]}],
        "accessors": [{"bufferView": 0, "componentType": 5126, "count": 3, "type": "VEC3"}],
        "bufferViews": [{"buffer": 0, "byteLength": 36}],
        "buffers": [{"uri": uri, "byteLength": 36}], **more})


class ProgramTest(unittest.TestCase):
    def setUp(self):
        self.folder = Path(self.enterContext(tempfile.TemporaryDirectory())).resolve()

    def write(self, name, contents):
        path = self.folder / name
        path.parent.mkdir(parents=True, exist_ok=True)
        path.write_bytes(os.fsencode(contents) if isinstance(contents, str) else contents)
        return path

    def read(self, name):
        return (self.folder / name).read_bytes()

    def textured_model(self, texture="chair.png", name="chair", keyword="map_Kd"):
        """Writes m/NAME.obj, and returns its texture."""
        self.write(f"m/{name}.obj", f"mtllib {name}.mtl\nusemtl a\n" + TRIANGLE)
        self.write(f"m/{name}.mtl", f"newmtl a\n{keyword} {texture}\n")
        return self.write(f"m/{texture}", png([255, 0, 0]))

    def run_program(self, *words, variables=None, **options):
        return subprocess.run([PROGRAM, *words], cwd=self.folder, capture_output=True, text=True,
                              errors="surrogateescape", timeout=250,
                              env={**os.environ, **(variables or {})}, **options)

    def draw(self, *words, **options):
        return self.run_program(words[0], *SMALL, *words[1:], **options)

    def pictures(self, folder="out"):
        """The time of each, by its name."""
        out = self.folder / folder
        return {str(path.relative_to(out)): path.stat().st_mtime_ns for path in out.rglob("*.png")
                if path.is_file()}

    def report(self):
        lines = self.read("out/report.jsonl").splitlines()
        return {Path(line["model"]).name: line for line in map(json.loads, lines)}

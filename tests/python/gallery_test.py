"""A batch's gallery, as Chromium parses and draws it."""
import os
import subprocess
import unittest
from html.parser import HTMLParser

import numpy as np
from PIL import Image

from program import ProgramTest, cube_obj

NAMES = ["<img src=x onerror=alert(1)>", "\"><script>alert(1)<", "a&amp;b #1 50%?", "椅子",
         "javascript:alert(1)"]
COLORS = [(255, 0, 0), (0, 255, 0), (0, 0, 255), (255, 255, 0), (0, 255, 255)]


class Page(HTMLParser):
    def __init__(self, text):
        super().__init__()
        self.tags, self.attributes, self.texts = [], set(), []
        self.feed(text)

    def handle_starttag(self, tag, attrs):
        self.tags.append(tag)
        self.attributes.update(name for name, _ in attrs)

    def handle_data(self, data):
        self.texts.append(data)


class Gallery(ProgramTest):
    def browse(self, *flags):
        return subprocess.run(
            ["chromium", "--headless", "--disable-gpu", "--no-first-run", "--disable-sync",
             "--disable-background-networking", "--disable-component-update",
             "--host-resolver-rules=MAP * ~NOTFOUND", f"--user-data-dir={self.folder}/profile",
             *(["--no-sandbox"] if os.geteuid() == 0 else []), *flags,
             (self.folder / "moved/index.html").as_uri()],
            capture_output=True, text=True, check=True, timeout=200).stdout

    def test_names_stay_text_and_every_picture_shows_wherever_the_folder_goes(self):
        for number, (name, color) in enumerate(zip(NAMES, COLORS)):
            self.write(f"m/{name}.obj", f"mtllib {number}.mtl\nusemtl a\n" + cube_obj())
            glow = " ".join(str(channel / 25) for channel in color)
            self.write(f"m/{number}.mtl", f"newmtl a\nKd 0 0 0\nKe {glow}\n")
        self.write("m/cloud.xyz", "0 0 0\n1 0 0\n0 1 1\n")
        self.write("m/torn.glb", "glTF?")
        self.write("m/bare.obj", "mtllib <i>gone.mtl\nusemtl a\n" + cube_obj())
        words = ["batch", "m", "-o", "out/{model}.png", "--gallery", "out/index.html",
                 "--tone-mapping", "none"]
        self.assertEqual(self.draw(*words).returncode, 1)
        first = self.read("out/index.html")
        self.assertIn("7 already finished", self.draw(*words).stderr)
        self.assertEqual(self.read("out/index.html"), first)
        (self.folder / "out").rename(self.folder / "moved")

        page = Page(self.browse("--dump-dom"))
        self.assertEqual((page.tags.count("figure"), page.tags.count("img")), (8, 7))
        self.assertFalse({"script", "i"} & set(page.tags) or "onerror" in page.attributes)
        text = "\n".join(page.texts)
        for wanted in [*NAMES, "8 models: 1 with warnings, 1 failed", "12 triangles, 1 node",
                       "3 points, 1 node", "<i>gone.mtl", "torn.glb: "]:
            self.assertIn(wanted, text)

        self.browse(f"--screenshot={self.folder}/page.png", "--window-size=1300,1000")
        pixels = np.asarray(Image.open(self.folder / "page.png").convert("RGB")).astype(int)
        for color in COLORS:
            self.assertGreater((np.abs(pixels - color).max(axis=2) < 100).sum(), 5000, color)


unittest.main()

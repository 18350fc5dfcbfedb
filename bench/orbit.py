#!/usr/bin/python3
"""Count the pictures that the editor shows each second while a drag orbits a model, under Xvfb."""
import argparse
import statistics
import sys
import tempfile
import time
from pathlib import Path
from typing import Any

from timing import ROOT

sys.path.append(str(ROOT / "tests/editor"))
from driver import Editor  # type: ignore  # noqa: E402


def pictures_per_second(editor: Any) -> float:
    """The pointer goes 300 pixels to the right and back, in about six seconds."""
    editor.act(*editor.point_at("viewport", -200, 100), "mousedown", 1, events=1, settled=False)
    steps = [word for way in [1] * 300 + [-1] * 300
             for word in ["mousemove_relative", "--", way, 0, "sleep", 0.01]]
    before, start = editor.state(), time.monotonic()
    editor.xdotool(*steps)
    after, seconds = editor.state(), time.monotonic() - start
    editor.act("mouseup", 1, events=1)
    counts = [after[name] - before[name] for name in ["pictures_drawn", "frames_shown"]]
    return float(min(counts) / seconds)


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("model", type=Path)
    args = parser.parse_args()
    with tempfile.TemporaryDirectory() as folder:
        editor = Editor(ROOT / "build/release/bin/diorama", Path(folder), [args.model.resolve()],
                        screen="1440x900", DIORAMA_CACHE_DIR=folder)
        try:
            viewport = editor.wait_for(lambda state: state["pictures_drawn"] > 0)["viewport"]
            rate = statistics.median(pictures_per_second(editor) for _ in range(3))
        finally:
            editor.close()
    print("{:.1f} pictures a second, in a viewport of {}x{}".format(rate, *viewport))
    return int(rate < 20)


if __name__ == "__main__":
    sys.exit(main())

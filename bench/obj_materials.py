#!/usr/bin/python3
"""Time loading an OBJ that switches material on every face, beside one that does not.

Both hold the same grid of triangles and the same eight materials. The target is a ratio of 2.
"""
import argparse
import sys
import tempfile
from pathlib import Path

from timing import ROOT, compare

MATERIALS = 8
MOST_RATIO = 2.0


def write_grid(path: Path, side: int, switches: bool) -> None:
    corners = [row * (side + 1) + column + 1 for row in range(side) for column in range(side)]
    faces = [f"f {a} {b} {a + side + 2}\n" if half else f"f {a} {a + side + 2} {b}\n"
             for a in corners for half, b in ((True, a + 1), (False, a + side + 1))]
    run = 1 if switches else -(-len(faces) // MATERIALS)
    with path.open("w") as file:
        file.write("mtllib grid.mtl\n")
        file.writelines(f"v {x / side:.6f} {y / side:.6f} 0.000000\n"
                        for y in range(side + 1) for x in range(side + 1))
        for number, face in enumerate(faces):
            if number % run == 0:
                file.write(f"usemtl paint{number // run % MATERIALS}\n")
            file.write(face)


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--diorama", default=str(ROOT / "build/release/bin/diorama"))
    parser.add_argument("--side", type=int, default=700, help="squares along each side")
    parser.add_argument("--runs", type=int, default=7)
    args = parser.parse_args()
    with tempfile.TemporaryDirectory() as scratch:
        models = [Path(scratch, name) for name in ("sorted.obj", "switching.obj")]
        Path(scratch, "grid.mtl").write_text(
            "".join(f"newmtl paint{i}\nKd {i / MATERIALS} 0.5 0.5\n" for i in range(MATERIALS)))
        for switches, model in enumerate(models):
            write_grid(model, args.side, bool(switches))
        plain, switching = compare([[args.diorama, "info", str(m)] for m in models], args.runs)
    ratio = switching.seconds / plain.seconds
    print(f"{2 * args.side ** 2} triangles: sorted {plain.seconds * 1000:.0f} ms, switching "
          f"{switching.seconds * 1000:.0f} ms, ratio {ratio:.2f} (at most {MOST_RATIO})")
    return int(ratio > MOST_RATIO)


if __name__ == "__main__":
    sys.exit(main())

#!/usr/bin/python3
"""Render every glTF model under some folders on both back ends, and compare the pictures."""
import argparse
import statistics
import sys
import tempfile
from pathlib import Path

from pictures import rms_difference
from timing import ROOT, measure

MOST_LEVELS = {"preview": 2, "standard": 3}


def difference(diorama: str, model: Path, quality: str, vulkan: str) -> float:
    with tempfile.TemporaryDirectory() as scratch:
        pictures = {device: Path(scratch, f"{device}.png") for device in ("native", vulkan)}
        for device, picture in pictures.items():
            measure([diorama, "render", "-q", str(model), "--resolution", "1280,720",
                     "--quality", quality, "--device", device, "-o", str(picture)])
        return rms_difference(*pictures.values())


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("folders", type=Path, nargs="+")
    parser.add_argument("--diorama", default=str(ROOT / "build/release/bin/diorama"))
    parser.add_argument("--device", default="llvmpipe", help="the Vulkan device")
    args = parser.parse_args()
    models = sorted(path for folder in args.folders for path in folder.rglob("*.gl*")
                    if path.suffix in (".gltf", ".glb"))
    missed = False
    for quality, most in MOST_LEVELS.items():
        levels = {model: difference(args.diorama, model, quality, args.device) for model in models}
        print(f"{quality}: the median of {len(levels)} is {statistics.median(levels.values()):.2f}")
        for model in sorted(levels, key=levels.__getitem__)[-5:]:
            print(f"  {levels[model]:.2f} {model}")
        missed |= max(levels.values()) > most
    return int(missed)


if __name__ == "__main__":
    sys.exit(main())

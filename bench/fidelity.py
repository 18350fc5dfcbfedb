#!/usr/bin/python3
"""Score Diorama against Blender Cycles on scenarios of the Khronos render-fidelity suite.

The error is the RMS difference in 8-bit levels, over white, where either picture has coverage. The
last line divides the geometric mean by the best peer's, so below 1 is closer to Cycles.
docs/performance.md says where the data comes from and how to lay it out.
"""
import argparse
import json
import math
import sys
import tempfile
from pathlib import Path
from statistics import geometric_mean
from typing import Any

import numpy as np
from numpy.typing import NDArray
from PIL import Image

from timing import ROOT, measure

Scenario = dict[str, Any]


def camera_flags(scenario: Scenario) -> list[str]:
    """The suite's orbit has theta about +Y from +Z, and phi down from +Y, in degrees."""
    orbit = scenario["orbit"]
    theta, phi = math.radians(orbit["theta"]), math.radians(orbit["phi"])
    level, top = np.array([math.sin(theta), 0, math.cos(theta)]), np.array([0, 1, 0])
    outward = math.sin(phi) * level + math.cos(phi) * top
    eye = np.array(scenario["target"]) + orbit["radius"] * outward
    vectors = {"position": eye, "focal-point": eye - (orbit["radius"] or 1) * outward,
               "view-up": math.sin(phi) * top - math.cos(phi) * level}
    return [f"--camera-view-angle={scenario['fov']}",
            *(f"--camera-{name}=" + ",".join(f"{x:.8f}" for x in vector)
              for name, vector in vectors.items())]


def over_white(path: Path, size: tuple[int, int]) -> tuple[NDArray[Any], NDArray[Any]]:
    """The colours, and where there is coverage."""
    pixels = np.asarray(Image.open(path).convert("RGBA").resize(size, Image.LANCZOS), float)
    alpha = pixels[..., 3:] / 255
    return pixels[..., :3] * alpha + 255 * (1 - alpha), alpha[..., 0] > 0.02


def error_of(picture: Path, reference: Path) -> float:
    size = Image.open(reference).size
    (ours, covered), (truth, truly_covered) = over_white(picture, size), over_white(reference, size)
    return float(np.sqrt(((ours - truth)[covered | truly_covered] ** 2).mean()))


def render(scenario: Scenario, args: argparse.Namespace, picture: Path) -> Path:
    width, height = Image.open(args.data / scenario["reference"]).size
    measure([args.diorama, "render", str(args.data / scenario["model"]), "-o", str(picture),
             "--quiet", f"--quality={args.quality}", "--tone-mapping=aces",
             f"--resolution={width * args.scale},{height * args.scale}",
             f"--hdri-file={args.data / scenario['environment']}",
             "--hdri-skybox" if scenario["skybox"] else "--no-background",
             *camera_flags(scenario), *(f"-D{option}" for option in args.define)])
    return picture


def peer_errors(scenario: Scenario, data: Path) -> dict[str, float]:
    """A peer is given as its picture, or as the error that that has."""
    return {name: error_of(data / peer, data / scenario["reference"])
            if isinstance(peer, str) else peer for name, peer in scenario["peers"].items()}


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("data", type=Path, help="the folder that holds scenarios.json")
    parser.add_argument("--diorama", default=str(ROOT / "build/release/bin/diorama"))
    parser.add_argument("--only", action="append", help="a scenario's name")
    parser.add_argument("--quality", default="standard")
    parser.add_argument("--scale", type=int, default=2, help="render this much larger")
    parser.add_argument("-D", "--define", action="append", default=[], help="an option to set")
    parser.add_argument("--out", type=Path, help="keep the pictures in this folder")
    args = parser.parse_args()
    scenarios = [one for one in json.loads((args.data / "scenarios.json").read_text())
                 if not args.only or one["name"] in args.only]
    if not scenarios:
        parser.error("no scenario matches")

    errors, peers = [], []
    with tempfile.TemporaryDirectory() as scratch:
        out = args.out or Path(scratch)
        out.mkdir(parents=True, exist_ok=True)
        for scenario in scenarios:
            picture = render(scenario, args, out / f"{scenario['name']}.png")
            errors.append(error_of(picture, args.data / scenario["reference"]))
            peers.append(peer_errors(scenario, args.data))
            print(f"{scenario['name']:30} {errors[-1]:6.1f}   peers {min(peers[-1].values()):5.1f} "
                  f"to {max(peers[-1].values()):5.1f}", flush=True)
    means = {name: geometric_mean(one[name] for one in peers)
             for name in peers[0] if all(name in one for one in peers)}
    best = min(means, key=means.__getitem__)
    ratio = geometric_mean(errors) / means[best]
    print(f"error {geometric_mean(errors):.1f}, {best} {means[best]:.1f}, ratio {ratio:.2f}")
    return int(ratio > 1)


if __name__ == "__main__":
    sys.exit(main())

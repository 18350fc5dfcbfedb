#!/usr/bin/python3
"""Score whole scenes against Blender Cycles' pictures of 1,024 paths a pixel, and race Cycles.

Errors are RMS differences in levels, times are of the whole command, and means are geometric.
"""
import argparse
import json
import sys
import tempfile
from pathlib import Path
from statistics import geometric_mean

from pictures import rms_difference
from timing import ROOT, measure

PRESETS: dict[str, list[str]] = {
    "standard": [], "high": ["--quality=high"],
    "traced 32": ["--quality=traced", "-Dtrace.samples=32"],
    "traced 96": ["--quality=traced", "-Dtrace.samples=96"]}


def commands_for(view: dict[str, str], args: argparse.Namespace,
                 model: Path) -> dict[str, list[str]]:
    """Debian's Blender reads neither Draco nor meshopt, so both programs get an export."""
    measure([args.diorama, "export", str(args.data / view["model"]), "-o", str(model), "-q"])
    shot = [str(model), f"--hdri-file={args.data / view['environment']}", "--resolution=320,180",
            f"--camera-position={view['position']}", f"--camera-view-angle={view['angle']}",
            f"--camera-focal-point={view['focal_point']}"]
    commands = {name: [args.diorama, "render", *shot, "--hdri-skybox", "--tone-mapping=none",
                       f"-Dtone.exposure={view['exposure']}", "-Dtrace.denoiser=built_in", *flags]
                for name, flags in PRESETS.items()}
    for paths in (32, 96) if args.blender else ():
        commands[f"Cycles {paths}"] = [
            args.blender, "-b", "--factory-startup", "-P", str(ROOT / "bench/cycles.py"), "--",
            *shot, f"--exposure={view['exposure']}", f"--samples={paths}"]
    return commands


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("data", type=Path, help="the folder that holds views/views.json")
    parser.add_argument("--diorama", default=str(ROOT / "build/release/bin/diorama"))
    parser.add_argument("--blender", help="the program to race")
    args = parser.parse_args()
    results: dict[str, list[tuple[float, float]]] = {}
    with tempfile.TemporaryDirectory() as scratch:
        picture = Path(scratch, "picture.png")
        for view in json.loads((args.data / "views/views.json").read_text()):
            for name, command in commands_for(view, args, Path(scratch, "model.glb")).items():
                seconds = measure([*command, f"--output={picture}"]).seconds
                error = rms_difference(picture, args.data / f"views/{view['name']}.png")
                results.setdefault(name, []).append((error, seconds))
    for name, row in results.items():
        errors, times = zip(*row)
        cells = [*row, (geometric_mean(errors), geometric_mean(times))]
        print(f"| {name} |", *(f"{error:.1f}, {seconds:.1f} s |" for error, seconds in cells))
    return 0


if __name__ == "__main__":
    sys.exit(main())

#!/usr/bin/python3
"""Time a data set of 24 views a model at 512x512, against Mesa's CPU driver and Blender Cycles.

Times are of whole commands, with their files written. It needs 30 GB in the temporary folder.
"""
import argparse
import json
import os
import statistics
import sys
import tempfile
from pathlib import Path

from timing import ROOT, measure

DIORAMA = str(ROOT / "build/release/bin/diorama")
VIEWS = ["--views", "24", "--resolution", "512,512", "--quiet"]


def time_batch(models: list[Path], out: Path, device: str, labels: list[str]) -> float:
    """Each run gets a new folder: ext4 is slow to make files where many were just deleted."""
    stem = f"{tempfile.mkdtemp(dir=out)}/{{model}}/{{frame:2}}"
    flags = [f"--{label}={stem}-{label}.npy" for label in labels]
    os.sync()
    return measure([DIORAMA, "batch", *map(str, models), "-o", f"{stem}.png", *VIEWS, *flags,
                    "--device", device]).seconds


def time_cycles(models: list[Path], folder: Path, environment: Path) -> float:
    """Debian's Blender reads neither Draco nor meshopt, so it gets exports, with our cameras."""
    jobs = []
    for number, model in enumerate(models):
        stem = folder / str(number)
        measure([DIORAMA, "export", str(model), "-o", f"{stem}.glb", "--quiet"])
        measure([DIORAMA, "render", str(model), "-o", f"{stem}-{{frame}}.png", *VIEWS,
                 "--transforms-json", f"{stem}.json"])
        jobs.append(str(stem))
    return measure(["blender", "-b", "--factory-startup", "--python-exit-code", "1", "-P",
                    str(ROOT / "bench/cycles_views.py"), "--", str(environment), *jobs]).seconds


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("data", type=Path, help="holds khronos/ and environments/")
    parser.add_argument("--runs", type=int, default=3, help="on the native back end")
    parser.add_argument("--cycles-every", type=int, default=12, metavar="N",
                        help="Cycles takes every Nth model, and with 0 none")
    args = parser.parse_args()
    folders = sorted(filter(Path.is_dir, (args.data / "khronos").iterdir()))
    models = [min(folder.rglob("*.gl[bt]*")) for folder in folders]
    labels = ["depth", "normals"]
    with tempfile.TemporaryDirectory() as scratch:
        out = Path(scratch)
        rounds = [(time_batch(models, out, "native", []), time_batch(models, out, "native", labels))
                  for _ in range(args.runs)]
        plain = statistics.median(times[0] for times in rounds)
        labelled = statistics.median(times[1] for times in rounds)
        mesa = time_batch(models, out, "llvmpipe", labels)
        figures = {"models": len(models), "colour alone, s": plain, "with labels, s": labelled,
                   "labels add": labelled / plain - 1, "llvmpipe, s": mesa,
                   "share of llvmpipe": labelled / mesa}
        if args.cycles_every > 0:
            some = models[args.cycles_every // 2::args.cycles_every]
            cycles = time_cycles(some, out, args.data / "environments/lightroom_14b.hdr")
            figures |= {"models for Cycles": len(some), "Cycles, s": cycles,
                        "share of Cycles": time_batch(some, out, "native", labels) / cycles}
    print(json.dumps({name: round(value, 3) for name, value in figures.items()}, indent=2))
    return int(labelled / mesa > 0.25 or labelled / plain > 1.25)


if __name__ == "__main__":
    sys.exit(main())

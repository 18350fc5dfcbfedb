#!/usr/bin/python3
"""Time file-to-PNG beside F3D, at 1280x720, and compare with the targets.

Each program runs once to warm its caches, and then the two take turns; the table holds medians.
F3D's X server starts before any clock does. Run `scripts/install-dependencies bench` first.
"""
import argparse
import os
import statistics
import subprocess
import sys
import tempfile
import time
from dataclasses import dataclass
from pathlib import Path

ROOT = Path(__file__).resolve().parent.parent


@dataclass
class Case:
    name: str
    model: str
    flags: list[str]
    most_time: float


@dataclass
class Cost:
    seconds: float
    megabytes: float


CASES = [
    Case("WaterBottle", "khronos/WaterBottle/glTF/WaterBottle.gltf", [], 0.8),
    Case("bistro-partial", "scenes/bistro-partial/bistro.gltf", ["--camera-index", "0"], 0.5),
]


def measure(command: list[str]) -> Cost:
    start = time.perf_counter()
    process = subprocess.Popen(command, stdout=subprocess.DEVNULL)
    _, status, usage = os.wait4(process.pid, 0)
    if status != 0:
        sys.exit(f"failed: {' '.join(command)}")
    return Cost(time.perf_counter() - start, usage.ru_maxrss / 1024)


def compare(commands: list[list[str]], runs: int) -> list[Cost]:
    rounds = [[measure(command) for command in commands] for _ in range(1 + runs)][1:]
    return [Cost(statistics.median(cost.seconds for cost in costs),
                 statistics.median(cost.megabytes for cost in costs)) for costs in zip(*rounds)]


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("data", type=Path, help="the folder of sample models")
    parser.add_argument("--diorama", default=str(ROOT / "build/release/bin/diorama"))
    parser.add_argument("--runs", type=int, default=5)
    args = parser.parse_args()
    if "DISPLAY" not in os.environ:
        os.execvp("xvfb-run", ["xvfb-run", "--auto-servernum", sys.executable, *sys.argv])

    missed = False
    print("| Scene | Diorama | F3D | Ratio | Target |\n|---|---|---|---|---|")
    with tempfile.TemporaryDirectory() as scratch:
        for case in CASES:
            common = [str(args.data / case.model), *case.flags, "--resolution", "1280,720",
                      "--output", f"{scratch}/picture.png"]
            ours, theirs = compare([[args.diorama, "render", "--quality", "preview", *common],
                                    ["f3d", "--dry-run", *common]], args.runs)
            ratio = ours.seconds / theirs.seconds
            missed |= ratio > case.most_time
            print(f"| {case.name} | {ours.seconds:.2f} s, {ours.megabytes:.0f} MB "
                  f"| {theirs.seconds:.2f} s, {theirs.megabytes:.0f} MB "
                  f"| {ratio:.2f} | {case.most_time} |", flush=True)
    return int(missed)


if __name__ == "__main__":
    sys.exit(main())

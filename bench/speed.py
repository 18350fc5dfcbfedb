#!/usr/bin/python3
"""Measure Diorama's speed and memory at 1280x720, and compare with the targets.

Each command runs once to warm its caches; then rivals take turns, and the table holds medians.
F3D's X server starts before any clock does. Run `scripts/install-dependencies bench` first.
"""
import argparse
import json
import os
import statistics
import sys
import tempfile
from collections.abc import Iterator
from pathlib import Path

import numpy as np

from pictures import rms_difference
from report import Figure, chart, table_header, table_row
from timing import ROOT, Cost, compare, measure

SAMPLES = {"WaterBottle": "khronos/WaterBottle/glTF/WaterBottle.gltf",
           "bistro-partial": "scenes/bistro-partial/bistro.gltf"}

MOST_OF_F3D = {"WaterBottle": 0.5, "bistro-partial": 0.3, "scan": 0.6, "city ×0.1": 0.2}
MOST_OF_COLD_F3D = {"standard": 0.35, "preview": 0.25}
MOST_OF_LLVMPIPE = {"preview": {"bistro-partial": 0.4, "scan": 0.4, "city": 0.4, "crowd": 0.25},
                    "standard": {"bistro-partial": 0.3, "scan": 0.3, "city": 0.3, "crowd": 0.15}}
# These three are for two 2 GHz cores. The frames are niagara's there.
MOST_FRAME_MS = {"bistro-partial": 200, "scan": 111, "city": 184, "crowd": 174}
MOST_BAKE_S = {"bistro-partial": 4.65, "scan": 27.5, "city": 6.8}
MOST_BAKED_TO_PNG_S = {"bistro-partial": 1.04, "scan": 1.76, "city": 1.2, "crowd": 1.2}
METRES_A_FRAME = {"bistro-partial": 0.2, "scan": 0.01, "city": 0.5, "crowd": 0.5}


class Bench:
    def __init__(self, diorama: str, data: Path, folder: Path, runs: int) -> None:
        self.diorama, self.data, self.folder, self.runs = diorama, data, folder, runs
        self.baked_names: set[str] = set()

    def source(self, name: str) -> str:
        if name in SAMPLES:
            return str(self.data / SAMPLES[name])
        kind, _, scale = name.partition(" ×")
        path = self.folder / (scale or "1") / f"{kind}.glb"
        if not path.exists():
            measure([sys.executable, str(ROOT / "bench/make_scenes.py"), str(path.parent),
                     "--only", kind, "--scale", scale or "1"])
        return str(path)

    def bake_command(self, name: str) -> list[str]:
        return [self.diorama, "bake", self.source(name), "-o", str(self.folder / f"{name}.dio")]

    def baked(self, name: str) -> str:
        if name not in self.baked_names:
            measure(self.bake_command(name))
            self.baked_names.add(name)
        return self.bake_command(name)[-1]

    def view(self, model: str) -> list[str]:
        camera = [] if model == self.source("WaterBottle") else ["--camera-index", "0"]
        return [model, *camera, "--resolution", "1280,720"]

    def render(self, model: str, picture: str = "picture") -> list[str]:
        return [self.diorama, "render", *self.view(model), "--quality", "preview",
                "-o", str(self.folder / f"{picture}.png")]

    def frames(self, name: str, *more: str) -> dict[str, float]:
        command = [self.diorama, "bench", *self.view(self.baked(name)), "--quality", "preview",
                   "--frames", str(3 * self.runs), "--json", *more]
        report: dict[str, float] = json.loads(measure(command).output)
        return report

    def frame_times(self, *rivals: list[str], field: str = "frame_ms") -> list[float]:
        """Each rival is a scene's name and more flags. They take turns."""
        rounds = [[self.frames(*rival)[field] for rival in rivals] for _ in range(3)]
        return [statistics.median(times) for times in zip(*rounds)]

    def compare(self, *commands: list[str]) -> list[Cost]:
        return compare(list(commands), self.runs)


def ratio(what: str, scene: str, ours: float, other: float, unit: str, most: float) -> Figure:
    digits = 2 if unit == "s" else 0
    return Figure(what, scene, ours / other, most,
                  detail=f"{ours:.{digits}f} against {other:.{digits}f} {unit}")


def beside_f3d(bench: Bench) -> Iterator[Figure]:
    for name, most in MOST_OF_F3D.items():
        model = bench.source(name)
        f3d = ["f3d", "--dry-run", *bench.view(model), "--output", str(bench.folder / "f3d.png")]
        ours, theirs = bench.compare(bench.render(model), f3d)
        yield ratio("File to PNG, warm caches, of F3D's time", name, ours.seconds, theirs.seconds,
                    "s", most)
        if name not in SAMPLES:
            yield ratio("Peak memory, of F3D's", name, ours.megabytes, theirs.megabytes, "MB", 0.7)


def as_a_new_user(bench: Bench) -> Iterator[Figure]:
    """XDG_CACHE_HOME holds Mesa's compiled shaders as well as our caches."""
    empty_caches = ["sh", "-c", 'XDG_CACHE_HOME=$(mktemp -d -p "$0") exec "$@"', str(bench.folder),
                    "env", "-u", "DIORAMA_CACHE_DIR"]
    for name in SAMPLES:
        view, picture = bench.view(bench.source(name)), str(bench.folder / "picture.png")
        theirs, *presets = bench.compare(
            [*empty_caches, "f3d", "--dry-run", *view, "--output", picture],
            *([*empty_caches, bench.diorama, "render", *view, "-o", picture, "--quality", quality]
              for quality in MOST_OF_COLD_F3D))
        for ours, (quality, most) in zip(presets, MOST_OF_COLD_F3D.items()):
            scene = f"{name}, {quality}"
            yield ratio("File to PNG, empty caches, of F3D's time", scene, ours.seconds,
                        theirs.seconds, "s", most)
            yield ratio("Peak memory, of F3D's", scene, ours.megabytes, theirs.megabytes, "MB", 0.5)


def beside_llvmpipe(bench: Bench) -> Iterator[Figure]:
    def on_both(name: str, *flags: str) -> Iterator[list[str]]:
        return ([name, *flags, "--device", device] for device in ("native", "llvmpipe"))

    for quality, targets in MOST_OF_LLVMPIPE.items():
        for name, most in targets.items():
            ours, theirs = bench.frame_times(*on_both(name, "--quality", quality))
            yield ratio(f"Frame at {quality}, of llvmpipe's", name, ours, theirs, "ms", most)
    for name, most in MOST_OF_LLVMPIPE["standard"].items():
        flags = ["--quality", "standard", "--travel", str(METRES_A_FRAME[name])]
        ours, theirs = bench.frame_times(*on_both(name, *flags), field="mean_frame_ms")
        yield ratio("The same while travelling", name, ours, theirs, "ms", most)


def on_two_cores(bench: Bench) -> Iterator[Figure]:
    for name in MOST_FRAME_MS:
        two, one = bench.frame_times(*([name, "--quality", "standard", "--threads", count]
                                       for count in "21"))
        yield ratio("Standard frame on two cores, of one", name, two, one, "ms", 0.55)


def from_bakes(bench: Bench) -> Iterator[Figure]:
    for name, most in MOST_BAKE_S.items():
        yield Figure("Bake", name, measure(bench.bake_command(name)).seconds, most, " s")
        bench.baked_names.add(name)
    for name, most in MOST_BAKED_TO_PNG_S.items():
        cost = bench.compare(bench.render(bench.baked(name)))[0]
        yield Figure("Baked file to PNG", name, cost.seconds, most, " s")
        frames = bench.frames(name)
        yield Figure("Frame, against niagara's", name, frames["frame_ms"], MOST_FRAME_MS[name],
                     " ms")
        if name in ("city", "scan"):
            info = json.loads(measure([bench.diorama, "info", bench.baked(name), "--json"]).output)
            share = 100 * frames["triangles_drawn"] / info["triangles"]
            yield Figure("Triangles drawn", name, share, 15, "%")

        exact = ["-D", "lod.error=0", "-D", "culling.mode=none"]
        measure([*bench.render(bench.baked(name), "exact"), *exact])
        rms = rms_difference(bench.folder / "picture.png", bench.folder / "exact.png")
        yield Figure("RMS difference from full detail", name, rms, 3, " levels")


def at_ten_times(bench: Bench) -> Iterator[Figure]:
    for small in ("city", "crowd"):
        large = f"{small} ×10"
        for kind, model in (("file", bench.source), ("bake", bench.baked)):
            ten, one = bench.compare(bench.render(model(large)), bench.render(model(small)))
            scene = f"{small}, from the {kind}"
            yield ratio("Time to PNG at scale 10, of 1", scene, ten.seconds, one.seconds, "s", 11)
            yield ratio("Memory at scale 10, of 1", scene, ten.megabytes, one.megabytes, "MB", 11)
        ten_ms, one_ms = bench.frame_times([large], [small])
        yield ratio("Frame at scale 10, of 1", small, ten_ms, one_ms, "ms", 1.5)


def write_lights(path: Path, count: int) -> str:
    """Lights with a range of 1.5 m, over the 40 m of street before bistro-partial's camera."""
    random = np.random.default_rng(1)
    ahead, aside = random.uniform(3, 43, count), random.uniform(-0.6, 0.6, count)
    places = np.stack([3 - ahead * (0.88 - 0.47 * aside), random.uniform(0.5, 2, count),
                       5 - ahead * (0.47 + 0.88 * aside)], axis=1)
    extension = "KHR_lights_punctual"
    path.write_text(json.dumps({
        "asset": {"version": "2.0"}, "extensionsUsed": [extension],
        "extensions": {extension: {"lights": [{"type": "point", "intensity": 2, "range": 1.5}]}},
        "nodes": [{"translation": place, "extensions": {extension: {"light": 0}}}
                  for place in places.tolist()],
        "scenes": [{"nodes": list(range(count))}]}))
    return str(path)


def with_many_lights(bench: Bench) -> Iterator[Figure]:
    many, one = (bench.frames("bistro-partial", write_lights(bench.folder / "lights.gltf", count))
                 for count in (1000, 1))
    yield ratio("Frame with 1,000 lights, of one", "bistro-partial", many["frame_ms"],
                one["frame_ms"], "ms", 2)


def main() -> int:
    parts = {"cold": as_a_new_user, "f3d": beside_f3d, "llvmpipe": beside_llvmpipe,
             "cores": on_two_cores, "bakes": from_bakes, "scale": at_ten_times,
             "lights": with_many_lights}
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("data", type=Path, help="the folder of sample models")
    parser.add_argument("--diorama", default=str(ROOT / "build/release/bin/diorama"))
    parser.add_argument("--only", choices=parts, action="append", help="measure only this part")
    parser.add_argument("--runs", type=int, default=5)
    parser.add_argument("--scenes", type=Path, help="keep the generated scenes in this folder")
    parser.add_argument("--chart", type=Path, help="also draw the results as an SVG file")
    args = parser.parse_args()
    if "DISPLAY" not in os.environ:
        os.execvp("xvfb-run", ["xvfb-run", "--auto-servernum", sys.executable, *sys.argv])

    figures: list[Figure] = []
    with tempfile.TemporaryDirectory() as scratch:
        bench = Bench(args.diorama, args.data, args.scenes or Path(scratch), args.runs)
        bench.folder.mkdir(parents=True, exist_ok=True)
        for part in args.only or parts:
            print(f"measuring {part}", file=sys.stderr)
            figures += parts[part](bench)
    order = [figure.what for figure in figures]
    figures.sort(key=lambda figure: order.index(figure.what))
    print(table_header(), *map(table_row, figures), sep="\n")
    if args.chart:
        args.chart.write_text(chart(figures), encoding="utf-8")
    return int(any(figure.value > figure.most for figure in figures))


if __name__ == "__main__":
    sys.exit(main())

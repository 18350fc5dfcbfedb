#!/usr/bin/python3
"""Measure a batch of 2,000 small, distinct models against separate runs, and against its start."""
import json
import math
import statistics
import subprocess
import sys
import tempfile
import time
from pathlib import Path

from PIL import Image

from timing import ROOT

DIORAMA = ROOT / "build/release/bin/diorama"
FLAGS = ["--resolution", "256,256", "--quiet"]
COUNT = 2000


def write_model(folder: Path, number: int) -> None:
    """A textured vase of 800 triangles."""
    lines = [f"mtllib {number:04}.mtl", "usemtl glaze"]
    for row in range(21):
        radius = 0.4 + 0.2 * math.sin(0.3 * row + number)
        for column in range(21):
            angle = column * math.pi / 10
            lines.append(f"v {radius * math.sin(angle)} {row / 12} {radius * math.cos(angle)}")
            lines.append(f"vt {column / 20} {row / 20}")
    for corner in (21 * row + column + 1 for row in range(20) for column in range(20)):
        lines.append("f " + " ".join(f"{corner + i}/{corner + i}" for i in (0, 1, 22, 21)))
    (folder / f"{number:04}.obj").write_text("\n".join(lines))
    (folder / f"{number:04}.mtl").write_text(f"newmtl glaze\nmap_Kd {number:04}.png\n")
    Image.new("RGB", (128, 128), (number % 256, number // 8, 99)).save(folder / f"{number:04}.png")


def worker_memory(parent: int) -> int:
    """In KiB, or 0 once it has gone."""
    try:
        child = Path(f"/proc/{parent}/task/{parent}/children").read_text().split()[0]
        return 4 * int(Path(f"/proc/{child}/statm").read_text().split()[1])
    except (OSError, IndexError):
        return 0


def main() -> int:
    """With --data-set, the batch makes views and labels, and only its memory has a target."""
    is_data_set = "--data-set" in sys.argv
    with tempfile.TemporaryDirectory() as scratch:
        folder = Path(scratch)
        for number in range(COUNT):
            write_model(folder, number)
        alone = []
        for number in range(9):
            start = time.monotonic()
            subprocess.run([DIORAMA, "render", folder / f"{number:04}.obj",
                            "-o", folder / "alone.png", *FLAGS], check=True)
            alone.append(time.monotonic() - start)

        report = folder / "report.jsonl"
        report.touch()
        out = f"{folder}/out/{{model}}"
        outputs = ["-o", out + ".png"]
        if is_data_set:
            outputs = ["-o", out + "/{frame}.png", "--views", "3", "--normalize",
                       "--depth16", out + "/d{frame}.png", "--flow", out + "/f{frame}.png",
                       "--coco", out + "/coco.json", "--transforms-json", out + "/transforms.json"]
        start = time.monotonic()
        ends: list[float] = []
        memory = []
        with report.open() as lines, subprocess.Popen(
                [DIORAMA, "batch", folder, *outputs, "--report", report, *FLAGS]) as batch:
            is_running = True
            while is_running:
                time.sleep(0.005)
                is_running = batch.poll() is None
                for line in lines.readlines():
                    assert json.loads(line)["status"] == "done", line
                    ends.append(time.monotonic())
                    memory.append(worker_memory(batch.pid))
    each = (ends[-1] - start) / COUNT
    first, last = (ends[100] - ends[0]) / 100, (ends[-1] - ends[-101]) / 100
    early, late = statistics.median(memory[:100]), statistics.median(memory[-100:])
    share = each / statistics.median(alone)
    print(f"a model: {each * 1000:.0f} ms, {share:.2f} of a separate run")
    print(f"the last hundred: {last / first:.2f} of the first hundred's time")
    print(f"memory: {late / 1024:.0f} MiB, {late / early:.3f} of that in the first hundred")
    if is_data_set:
        return int(late / early > 1.05)
    # The machine's own noise is about 15%.
    return int(share > 0.25 or last / first > 1.15 or late / early > 1.05)


if __name__ == "__main__":
    sys.exit(main())

"""Time whole commands, and find their peak memory."""
import os
import statistics
import subprocess
import sys
import time
from dataclasses import dataclass
from pathlib import Path

ROOT = Path(__file__).resolve().parent.parent


@dataclass
class Cost:
    seconds: float
    megabytes: float
    output: bytes = b""


def measure(command: list[str]) -> Cost:
    start = time.perf_counter()
    process = subprocess.Popen(command, stdout=subprocess.PIPE)
    assert process.stdout is not None
    output = process.stdout.read()
    _, status, usage = os.wait4(process.pid, 0)
    if status != 0:
        sys.exit(f"failed: {' '.join(command)}")
    return Cost(time.perf_counter() - start, usage.ru_maxrss / 1024, output)


def compare(commands: list[list[str]], runs: int) -> list[Cost]:
    """Run each command once to warm its caches, and then all in turns. Return the medians."""
    rounds = [[measure(command) for command in commands] for _ in range(1 + runs)][1:]
    return [Cost(statistics.median(cost.seconds for cost in costs),
                 statistics.median(cost.megabytes for cost in costs)) for costs in zip(*rounds)]

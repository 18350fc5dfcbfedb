"""Run clang-tidy over a build's sources, skipping what has already passed unchanged.

Most of the time goes to the headers of libraries, so the folders of one target are checked as one.
"""
import argparse
import hashlib
import json
import os
import re
import shlex
import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass
from pathlib import Path

ROOT = Path(__file__).resolve().parent.parent
TIDY = "clang-tidy-19"
PASSED = Path(os.environ.get("XDG_CACHE_HOME") or Path.home() / ".cache") / "diorama-lint"
# The SIMD kernels include formulas that are also GLSL, which has none of what these ask for.
NOT_IN_GLSL = ("-modernize-use-auto,-modernize-use-std-numbers,"
               "-readability-make-member-function-const")


@dataclass
class Unit:
    source: Path
    flags: list[str]


def find_units(build: Path, pattern: str) -> list[Unit]:
    """Sources that are compiled for several instruction sets are checked for the last."""
    units = {}
    for entry in json.loads((build / "compile_commands.json").read_text()):
        source = Path(entry["file"])
        is_generated = build in source.parents and source.parent.name != "Unity"
        if is_generated or not re.search(pattern, str(source.relative_to(ROOT))):
            continue
        words = shlex.split(entry["command"])
        flags = words[1:words.index("-o")]
        kept = [flag for flag in flags if not flag.startswith(("-W", "-f", "-m", "--param"))]
        units[source.read_text()] = Unit(source, kept)
    return list(units.values())


def join_folders(units: list[Unit]) -> list[Unit]:
    groups: dict[Path, list[Unit]] = {}
    for unit in units:
        is_folder = unit.source.parent.name == "Unity"
        groups.setdefault(unit.source.with_name("all.cxx") if is_folder else unit.source,
                          []).append(unit)
    for source, members in groups.items():
        if len(members) > 1:
            source.write_text("".join(f'#include "{one.source}"\n' for one in members))
    return [Unit(source, members[0].flags) if len(members) > 1 else members[0]
            for source, members in groups.items()]


def fingerprint(unit: Unit, version: bytes) -> str:
    """Hash all that decides the result, with the checkout's location left out."""
    rule = subprocess.run(["c++", *unit.flags, "-M", unit.source], capture_output=True, text=True)
    names = shlex.split(rule.stdout.replace("\\\n", " "))[1:]
    digest = hashlib.sha256(version)
    texts = [path.read_bytes() for path in [ROOT / ".clang-tidy", *map(Path, names)]]
    for text in [" ".join(unit.flags).encode(), *texts]:
        digest.update(text.replace(bytes(ROOT), b""))
    return digest.hexdigest() if names else ""


def check(unit: Unit, version: bytes) -> bool:
    key = fingerprint(unit, version)
    if key and (PASSED / key).exists():
        return True
    command = [TIDY, "--quiet", f"--config-file={ROOT / '.clang-tidy'}", str(unit.source)]
    folders = unit.source.relative_to(ROOT).parts
    if "tests" in folders:
        command.append("--checks=-clang-analyzer-*")  # It spends minutes in GoogleTest's macros.
    elif any("simd" in folder for folder in folders):
        command.append(f"--checks={NOT_IN_GLSL}")
    result = subprocess.run([*command, "--", *unit.flags], capture_output=True, text=True)
    if result.returncode != 0:
        print(result.stdout or result.stderr, flush=True)
    elif key:
        (PASSED / key).touch()
    return result.returncode == 0


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("build", type=Path, help="a configured and built folder")
    parser.add_argument("pattern", nargs="?", default="", help="check only paths that match")
    args = parser.parse_args()
    units = join_folders(find_units(args.build.resolve(), args.pattern))

    PASSED.mkdir(parents=True, exist_ok=True)
    version = subprocess.run([TIDY, "--version"], capture_output=True, check=True).stdout
    with ThreadPoolExecutor(os.cpu_count()) as pool:
        failed = list(pool.map(lambda unit: check(unit, version), units)).count(False)
    print(f"clang-tidy: {failed} of {len(units)} units have findings")
    return int(failed > 0)


if __name__ == "__main__":
    sys.exit(main())

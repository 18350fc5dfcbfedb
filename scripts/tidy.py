"""Run clang-tidy over a build's sources, skipping what has already passed unchanged.

clang-tidy spends most of its time in the headers that every file includes, so the sources of one
folder are checked together, as one translation unit. Names that are private to a file must
therefore be distinct within its folder.
"""
import argparse
import hashlib
import json
import os
import shlex
import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass, field
from pathlib import Path

ROOT = Path(__file__).resolve().parent.parent
TIDY = "clang-tidy-19"
PASSED = Path(os.environ.get("XDG_CACHE_HOME") or Path.home() / ".cache") / "diorama-lint"


@dataclass
class Unit:
    """Sources that share a folder, a target and flags."""

    flags: list[str]
    sources: list[Path] = field(default_factory=list)


def find_units(build: Path) -> list[Unit]:
    units: dict[tuple[str, ...], Unit] = {}
    seen = set()
    for entry in json.loads((build / "compile_commands.json").read_text()):
        source = Path(entry["file"])
        if build in source.parents or source in seen:
            continue
        seen.add(source)
        words = shlex.split(entry["command"])
        end = words.index("-o")
        flags = [word for word in words[1:end] if not word.startswith(("-W", "-f"))]
        target = words[end + 1].partition(".dir/")[0]
        key = (str(source.parent), target, *flags)
        units.setdefault(key, Unit(flags)).sources.append(source)
    return sorted(units.values(), key=lambda unit: -len(unit.sources))


def fingerprint(joined: Path, flags: list[str], version: bytes) -> str:
    """Hash all that decides the result, with the checkout's location left out."""
    rule = subprocess.run(["c++", *flags, "-M", joined], capture_output=True, text=True).stdout
    digest = hashlib.sha256(version + " ".join(flags).replace(str(ROOT), "").encode())
    for name in [ROOT / ".clang-tidy", *shlex.split(rule.replace("\\\n", " "))[2:]]:
        digest.update(Path(name).read_bytes())
    return digest.hexdigest() if rule else ""


def check(unit: Unit, joined: Path, version: bytes) -> bool:
    joined.write_text("".join(f'#include "{source}"  // NOLINT\n' for source in unit.sources))
    key = fingerprint(joined, unit.flags, version)
    if key and (PASSED / key).exists():
        return True
    command = [TIDY, "--quiet", f"--config-file={ROOT / '.clang-tidy'}", str(joined), "--"]
    result = subprocess.run([*command, *unit.flags], capture_output=True, text=True)
    if result.returncode != 0:
        print(result.stdout or result.stderr, flush=True)
    elif key:
        (PASSED / key).touch()
    return result.returncode == 0


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("build", type=Path, help="a configured and built folder")
    parser.add_argument("folders", type=Path, nargs="*", help="check only these")
    args = parser.parse_args()
    build = args.build.resolve()
    wanted = {folder.resolve() for folder in args.folders} or {ROOT}
    units = [unit for unit in find_units(build) if wanted & set(unit.sources[0].parents)]

    PASSED.mkdir(parents=True, exist_ok=True)
    (build / "tidy").mkdir(exist_ok=True)
    version = subprocess.run([TIDY, "--version"], capture_output=True, check=True).stdout
    with ThreadPoolExecutor(os.cpu_count()) as pool:
        jobs = [pool.submit(check, unit, build / "tidy" / f"{number}.cpp", version)
                for number, unit in enumerate(units)]
        failed = sum(not job.result() for job in jobs)
    print(f"clang-tidy: {failed} of {len(units)} folders have findings")
    return int(failed > 0)


if __name__ == "__main__":
    sys.exit(main())

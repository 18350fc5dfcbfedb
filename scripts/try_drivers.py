"""Run every preset and geometry path through real GPU drivers, under validation and without a GPU.

Mesa's drm-shim stands in for the kernel, so pipelines compile and commands are taken, but nothing
executes. `scripts/install-dependencies drivers` unpacks the drivers.
"""
import argparse
import json
import os
import subprocess
import sys
import tempfile
from dataclasses import dataclass, field
from pathlib import Path

DRIVERS = Path(__file__).resolve().parent.parent / ".deps/drivers"
LIBRARIES = f"usr/lib/{os.uname().machine}-linux-gnu"


@dataclass
class Driver:
    mesa: str  # A folder of DRIVERS. All but "own" run under Debian 13's loader and layer.
    icd: str
    shim: str = ""
    settings: dict[str, str] = field(default_factory=dict)
    must_use: frozenset[str] = frozenset()


BOTH = frozenset({"compute queue", "hardware rates"})
KNOWN = {
    "amd": Driver("own", "radeon", "amdgpu", {"AMDGPU_GPU_ID": "navi21"}, BOTH),
    "amd-default": Driver("own", "radeon", "amdgpu"),  # The shim's own choice, Renoir.
    "amd-navi31": Driver("newest", "radeon", "amdgpu", {"AMDGPU_GPU_ID": "navi31"}, BOTH),
    "amd-renoir": Driver("newest", "radeon", "amdgpu", {"AMDGPU_GPU_ID": "renoir"}),
    "apple": Driver("newest", "asahi", "asahi"),
    "nvidia": Driver("stable", "nouveau", "nouveau", {"NOUVEAU_CHIPSET": "172"}),
    "qualcomm": Driver("newest", "freedreno", "freedreno", {"FD_GPU_ID": "740"}),
    "cpu": Driver("newest", "lvp"),
}
RUNS = {
    **{f"{preset}, {path}": ["--quality", preset, "-D", f"geometry.path={path}"]
       for preset in ["preview", "standard", "high", "traced"]
       for path in ["filtered", "indirect", "mesh"]},
    "rates and fog": ["--quality", "high", "-D", "shading.variable_rate=true",
                      "-D", "fog.density=0.05", "--turntable", "3"],
    "fog without rays": ["--quality", "standard", "-D", "fog.density=0.05", "--turntable", "3"],
}
FEW_SAMPLES = {"high": "antialiasing.samples=4", "traced": "trace.samples=4"}


def launcher(driver: Driver) -> tuple[list[str], dict[str, str]]:
    """The start of a command line, and its environment."""
    mesa = DRIVERS / driver.mesa
    icd = next((mesa / "usr/share/vulkan/icd.d").glob(f"{driver.icd}_icd*.json"))
    shim = str(mesa / LIBRARIES / f"lib{driver.shim}_noop_drm_shim.so") if driver.shim else ""
    environment = {**os.environ, **driver.settings, "VK_DRIVER_FILES": str(icd)}
    if driver.mesa == "own":
        return [], {**environment, "LD_PRELOAD": shim, "LD_LIBRARY_PATH": str(mesa / LIBRARIES),
                    "ASAN_OPTIONS": "verify_asan_link_order=0:detect_leaks=0"}
    system = DRIVERS / "system"
    loader = next((system / LIBRARIES).glob("ld-linux*"))
    command = [str(loader), "--library-path", f"{system / LIBRARIES}:{mesa / LIBRARIES}"]
    return command + (["--preload", shim] if shim else []), {
        **environment, "VK_LAYER_PATH": str(system / "usr/share/vulkan/explicit_layer.d"),
        "VK_KHRONOS_VALIDATION_SYNCVAL_SHADER_ACCESSES_HEURISTIC": "1"}


def try_driver(program: Path, name: str, folder: Path) -> bool:
    driver = KNOWN[name]
    start, environment = launcher(driver)
    used: set[str] = set()
    passed = 0
    failures = []
    for run, flags in RUNS.items():
        few = ["-D", FEW_SAMPLES[flags[1]]] if flags[1] in FEW_SAMPLES else []
        output = folder / ("a{frame}.png" if "--turntable" in flags else "a.png")
        result = subprocess.run(
            [*start, program, "render", "-o", output, "--resolution", "160,90", "--device", "0",
             "--validate", "--stats", folder / "stats.json", *flags, *few],
            env=environment, capture_output=True, text=True)
        if "has no mesh shaders" in result.stderr or "lacks ray queries" in result.stderr:
            used.add("no mesh shaders" if "mesh shaders" in result.stderr else "no ray queries")
            if result.returncode != 0 and "validation" not in result.stderr:
                continue
        if result.returncode != 0 or "validation failed" in result.stderr:
            failures.append(f"{run}: {result.stderr.strip()[:2000]}")
            continue
        passed += 1
        passes = json.loads((folder / "stats.json").read_text())["passes"]
        used |= {"compute queue" for one in passes if one["queue"] == "compute"}
        used |= {one["name"] for one in passes} & {"hardware rates"}
    failures += [f"it never used the {feature}" for feature in driver.must_use - used]
    print(f"{name}: {passed} runs passed; {', '.join(sorted(used)) or 'one queue'}", flush=True)
    for failure in failures:
        print(f"  {failure}", flush=True)
    return not failures


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("program", type=Path, help="the diorama to run")
    parser.add_argument("drivers", nargs="*", help=f"some of {', '.join(KNOWN)}; default all")
    args = parser.parse_args()
    if unknown := set(args.drivers) - set(KNOWN):
        parser.error(f"unknown drivers: {', '.join(unknown)}")
    with tempfile.TemporaryDirectory() as folder:
        results = [try_driver(args.program.resolve(), name, Path(folder))
                   for name in args.drivers or KNOWN]
    return int(not all(results))


if __name__ == "__main__":
    sys.exit(main())

"""Builds Diorama's wheel with CMake. It needs nothing from PyPI, so pip works without it."""
import base64
import hashlib
import re
import subprocess
import sys
import sysconfig
import tempfile
import zipfile
from pathlib import Path

ROOT = Path(__file__).resolve().parent.parent
VERSION = re.findall(r"project\(Diorama VERSION (\S+)", (ROOT / "CMakeLists.txt").read_text())[0]
NAME = f"diorama-{VERSION}"
METADATA = f"""Metadata-Version: 2.1
Name: diorama
Version: {VERSION}
Summary: A Vulkan scene renderer that needs no display
License: MIT
Requires-Python: >=3.11
Requires-Dist: numpy
"""


def build_module() -> Path:
    build = ROOT / "build" / "wheel{}{}".format(*sys.version_info)
    subprocess.run(["cmake", "-S", ROOT, "-B", build, "-G", "Ninja", "-DCMAKE_BUILD_TYPE=Release",
                    "-DCMAKE_INSTALL_LIBDIR=lib", "-DDIORAMA_BUILD_PYTHON=ON",
                    "-DDIORAMA_BUILD_EDITOR=OFF", f"-DPython_EXECUTABLE={sys.executable}"],
                   check=True)
    subprocess.run(["cmake", "--build", build, "--target", "diorama_python"], check=True)
    return build


def install_package(build: Path, folder: Path, with_other_pythons: bool = False) -> None:
    for component in ["python", "library", *(["other_pythons"] if with_other_pythons else [])]:
        subprocess.run(["cmake", "--install", build, "--prefix", folder, "--component", component,
                        "--strip"], check=True, stdout=subprocess.DEVNULL)
    # A wheel cannot hold links, so the library takes the name that the module asks for.
    for link in [path for path in folder.rglob("*") if path.is_symlink()]:
        link.resolve().replace(link)


def pack_wheel(stage: Path, folder: Path, platform: str) -> Path:
    """Adds the metadata to `stage`, which holds the package with a module for each Python."""
    pythons = sorted("cp" + module.name.split("-")[1] for module in stage.glob("*/_native.*.so"))
    platform = re.sub("[-.]", "_", platform)
    tags = "".join(f"Tag: {python}-{python}-{platform}\n" for python in pythons)
    info = f"{NAME}.dist-info"
    (stage / info).mkdir()
    (stage / info / "LICENSE").write_bytes((ROOT / "LICENSE").read_bytes())
    (stage / info / "METADATA").write_text(METADATA)
    (stage / info / "WHEEL").write_text(
        f"Wheel-Version: 1.0\nGenerator: diorama\nRoot-Is-Purelib: false\n{tags}")
    record = ""
    target = folder / "{0}-{1}-{1}-{2}.whl".format(NAME, ".".join(pythons), platform)
    with zipfile.ZipFile(target, "w", zipfile.ZIP_DEFLATED) as wheel:
        for path in sorted(filter(Path.is_file, stage.rglob("*"))):
            digest = base64.urlsafe_b64encode(hashlib.sha256(path.read_bytes()).digest())
            inside = path.relative_to(stage)
            record += f"{inside},sha256={digest.decode().rstrip('=')},{path.stat().st_size}\n"
            wheel.write(path, inside)
        wheel.writestr(f"{info}/RECORD", f"{record}{info}/RECORD,,\n")
    return target


def build_wheel(wheel_directory: str, config_settings: object = None,
                metadata_directory: object = None) -> str:
    with tempfile.TemporaryDirectory() as stage:
        install_package(build_module(), Path(stage) / "diorama")
        return pack_wheel(Path(stage), Path(wheel_directory), sysconfig.get_platform()).name


def build_sdist(sdist_directory: str, config_settings: object = None) -> str:
    name = f"{NAME}.tar.gz"
    subprocess.run(["git", "-C", ROOT, "archive", f"--prefix={NAME}/",
                    f"--add-virtual-file={NAME}/PKG-INFO:{METADATA}",
                    "-o", Path(sdist_directory).resolve() / name, "HEAD"], check=True)
    return name

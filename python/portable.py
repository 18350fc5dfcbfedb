"""Pack a build as an archive and a wheel that need only glibc and the C++ runtime."""
import argparse
import os
import platform
import re
import shutil
import subprocess
import tarfile
import tempfile
from pathlib import Path

from wheel_backend import NAME, ROOT, install_package, pack_wheel

RUNTIME = re.compile(r"(ld-linux.*|lib(c|m|mvec|dl|rt|pthread|gcc_s|stdc\+\+))\.so")
COMPILED_IN = ["libglm-dev", "libcli11-dev", "nlohmann-json3-dev", "libstb-dev", "pybind11-dev",
               "fonts-inter", "libvulkan-dev", "libvulkan-memory-allocator-dev"]
# The editor needs a desktop's own libraries and fonts.
DESKTOP_ONLY = ["bin/diorama-editor", "share/applications/diorama.desktop"]


def output_of(*command: str | Path) -> str:
    return subprocess.run(command, check=True, stdout=subprocess.PIPE, text=True).stdout


def is_binary(path: Path) -> bool:
    if path.is_symlink() or not path.is_file():
        return False
    with path.open("rb") as file:
        return file.read(4) == b"\x7fELF"


def libraries_of(binary: Path) -> dict[str, Path]:
    """All that it loads, by soname, but for the runtime and Diorama itself."""
    listing = output_of("ldd", binary)
    if missing := re.findall(r"(\S+) => not found", listing):
        raise SystemExit(f"{binary}: cannot find {', '.join(missing)}")
    return {name: Path(path).resolve() for name, path in re.findall(r"(\S+) => (.+) \(", listing)
            if not RUNTIME.match(name) and not name.startswith("libdiorama")}


def package_of(library: Path) -> str:
    if library.name.startswith("libmeshoptimizer"):
        return "libmeshoptimizer2d"  # It may come from .deps/, which dpkg does not know.
    return output_of("dpkg-query", "-S", f"*/{library.name}").split(":")[0]


def copy_licences(packages: set[str], folder: Path) -> None:
    """Debian's notices, with the common licences that they name, and where the source is."""
    folder.mkdir(parents=True)
    common = Path("/usr/share/common-licenses")
    for package in packages:
        notice = Path(f"/usr/share/doc/{package}/copyright")
        if not notice.exists():
            notice = ROOT / ".deps" / notice.relative_to("/")
        shutil.copy(notice, folder / package)
        for licence in common.iterdir():
            if bytes(licence) in notice.read_bytes():
                shutil.copy(licence, folder)
    known = subprocess.run(["dpkg-query", "-W", "-f",
                            "${Package}: ${source:Package} ${source:Version}\n", *sorted(packages)],
                           capture_output=True, text=True)
    (folder / "SOURCES").write_text(f"These were built from Debian's sources.\n\n{known.stdout}")


def carry_libraries(tree: Path, licences: Path) -> None:
    """Copies what the binaries in `tree` load to its lib/diorama, and points them there.

    Each copy gets a new soname. Otherwise a Vulkan driver or another Python module that asks for
    the same library would be handed ours, which may be older than it needs.
    """
    binaries = list(filter(is_binary, tree.rglob("*")))
    libraries = {name: path for one in binaries for name, path in libraries_of(one).items()}
    copy_licences({*COMPILED_IN, *map(package_of, libraries.values())}, licences)
    own = next(one.parent for one in binaries if one.name.startswith("libdiorama"))
    private = own / "diorama"
    new_names = {name: name.replace(".so", "-diorama.so", 1) for name in libraries}
    for name, path in libraries.items():
        binaries.append(shutil.copy(path, private / new_names[name]))
        output_of("patchelf", "--set-soname", new_names[name], binaries[-1])
    for path in set(libraries.values()) & set(private.resolve().iterdir()):
        path.unlink()
    renaming = [word for names in new_names.items() for word in ["--replace-needed", *names]]
    for binary in filter(Path.exists, binaries):
        places = [f"$ORIGIN/{os.path.relpath(one, binary.parent)}" for one in [own, private]]
        output_of("patchelf", *renaming, binary)
        output_of("patchelf", "--set-rpath", ":".join(places), binary)


def make_archive(build: Path, stage: Path, folder: Path) -> Path:
    output_of("cmake", "--install", build, "--prefix", stage, "--strip")
    for name in DESKTOP_ONLY:
        (stage / name).unlink(missing_ok=True)
    carry_libraries(stage, stage / "share/doc/diorama/licences")
    target = folder / f"{NAME}-linux-{platform.machine()}.tar.gz"
    with tarfile.open(target, "w:gz", compresslevel=6) as archive:
        archive.add(stage, NAME, filter=without_owner)
    return target


def without_owner(member: tarfile.TarInfo) -> tarfile.TarInfo:
    member.uid = member.gid = 0
    member.uname = member.gname = ""
    return member


def make_wheel(build: Path, stage: Path, folder: Path, with_other_pythons: bool) -> Path:
    install_package(build, stage / "diorama", with_other_pythons)
    carry_libraries(stage / "diorama", stage / "diorama/licences")
    return pack_wheel(stage, folder, f"manylinux_{platform.libc_ver()[1]}_{platform.machine()}")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("build", type=Path, help="a build with the Python module")
    parser.add_argument("folder", type=Path, help="where the packages go")
    parser.add_argument("--other-pythons", action="store_true",
                        help="add what the target other_pythons has built to the wheel")
    args = parser.parse_args()
    args.folder.mkdir(parents=True, exist_ok=True)
    with tempfile.TemporaryDirectory() as scratch:
        print(make_archive(args.build, Path(scratch) / NAME, args.folder))
        print(make_wheel(args.build, Path(scratch) / "wheel", args.folder, args.other_pythons))


if __name__ == "__main__":
    main()

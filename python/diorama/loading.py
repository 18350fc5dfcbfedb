"""Models from files, from memory and from trimesh."""
import os
from pathlib import Path
from typing import Any

from ._native import Scene, _load


def _is_file_name(source: Any) -> bool:
    if isinstance(source, bytes) and not any(mark in source for mark in (b"\0", b"\n")):
        return os.path.exists(source) or not source.lstrip().startswith(b"{")
    return isinstance(source, (str, os.PathLike))


def load(path: Any, *, cache: bool = False, asset_root: str | os.PathLike[str] | None = None,
         usual_up: bool = False, archive_entry: str = "", tessellation: float = 0.001,
         name: str | os.PathLike[str] = "") -> Scene:
    """Reads a model from a path, a file's bytes, an open binary file or an object of trimesh.

    With `cache` it gives the model's bake. Files outside `asset_root` are refused. `usual_up` is
    --up auto, and the next two are as their flags. Bytes are read as if they lay at `name`, which
    is by default in the asset root or the current folder.
    """
    settings = (cache, asset_root, usual_up, archive_entry, tessellation)
    if _is_file_name(path):
        return _load(path, None, *settings)
    if hasattr(path, "read"):
        own_name = getattr(path, "name", "")
        name = name or (own_name if isinstance(own_name, str) else "")
        path = path.read()
    try:
        contents = memoryview(path).cast("B")
    except TypeError:
        return Scene(path)
    return _load(name or Path(asset_root or "", "memory"), contents, *settings)

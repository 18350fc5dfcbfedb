"""Diorama renders 3D scenes on a CPU or a GPU, and needs no display.

    import diorama
    diorama.render(diorama.load("chair.glb")).save("chair.png")
"""
import threading
from typing import Any

from ._native import (Error, FogVolume, Material, Node, Picture, Renderer, Scene, View,
                      __version__, demo_scene, is_model_file_name, load, options, read_image,
                      set_thread_limit, thread_count)
from .catalogue import render_catalogue

__all__ = ["Error", "FogVolume", "Material", "Node", "Picture", "Renderer", "Scene", "View",
           "__version__", "demo_scene", "is_model_file_name", "load", "options", "read_image",
           "render", "render_catalogue", "set_thread_limit", "thread_count"]

_renderers: list[Renderer] = []
_lock = threading.Lock()


def render(scene: Scene, **settings: Any) -> Picture:
    """`Renderer.render` on the process's own renderer, which is made at the first call."""
    with _lock:
        if not _renderers:
            _renderers.append(Renderer())
    return _renderers[0].render(scene, **settings)


def _show(scene: Scene) -> bytes:
    return render(scene, size=(640, 480))._repr_png_()


setattr(Scene, "_repr_png_", _show)

"""Diorama renders 3D scenes on a CPU or a GPU, and needs no display.

    import diorama
    diorama.render(diorama.load("chair.glb")).save("chair.png")
"""
from typing import Any

from ._native import (Camera, Error, FogVolume, Hit, Light, Material, Mesh, Node, Picture,
                      Primitive, Renderer, Scene, TextureMap, View, __version__, demo_scene,
                      is_model_file_name, options, read_cameras, read_image, set_thread_limit,
                      thread_count)
from .catalogue import render_catalogue
from .drawing import pick, render, render_views
from .loading import load

__all__ = ["Camera", "Error", "FogVolume", "Hit", "Light", "Material", "Mesh", "Node", "Picture",
           "Primitive", "Renderer", "Scene", "TextureMap", "View", "__version__", "demo_scene",
           "is_model_file_name", "load", "options", "pick", "read_cameras", "read_image", "render",
           "render_catalogue", "render_views", "set_thread_limit", "thread_count"]


def _render_views(self: Renderer, *arguments: Any, **settings: Any) -> Any:
    """`diorama.render_views` on this renderer."""
    return render_views(*arguments, renderer=self, **settings)


def _show(scene: Scene) -> bytes:
    return render(scene, size=(640, 480))._repr_png_()


setattr(Scene, "_repr_png_", _show)
setattr(Renderer, "render_views", _render_views)

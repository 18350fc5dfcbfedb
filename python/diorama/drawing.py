"""The process's own renderer, and many views at once."""
import os
import threading
import warnings
from collections.abc import Sequence
from typing import Any

import numpy as np
from numpy.typing import NDArray

from ._native import Hit, Picture, Renderer, Scene, View

_renderers: list[Renderer] = []
_lock = threading.Lock()
os.register_at_fork(before=_lock.acquire, after_in_parent=_lock.release,
                    after_in_child=_lock.release)


def _own_renderer() -> Renderer:
    with _lock:
        if not _renderers:
            _renderers.append(Renderer())
    return _renderers[0]


def render(scene: Scene, **settings: Any) -> Picture:
    """`Renderer.render` on the process's own renderer, which is made at the first call."""
    return _own_renderer().render(scene, **settings)


def pick(scene: Scene, pixel: Sequence[float], **settings: Any) -> Hit | None:
    """`Renderer.pick` on the same."""
    return _own_renderer().pick(scene, pixel, **settings)


def render_views(scene: Scene, views: int | Sequence[View], *, renderer: Renderer | None = None,
                 size: tuple[int, int] = (1280, 720), labels: Sequence[str] = (),
                 data: bool = False, **settings: Any) -> dict[str, NDArray[Any]]:
    """Draws each view, or that many around the scene, and stacks the pictures' arrays.

    The keys are "color", "intrinsics", "camera_from_world" and the labels. The arrays are writable
    and contiguous, and ids are int32, so `torch.from_numpy` shares them. The settings are those of
    `Renderer.render`.
    """
    renderer = renderer or _own_renderer()
    scene = scene if isinstance(scene, Scene) else Scene(scene)
    views = scene.views(views, size[0] / size[1]) if isinstance(views, int) else list(views)
    if not views:
        raise ValueError("there must be at least one view")
    labels = [*labels, *(["depth", "normals", "ids"] if data else [])]
    stacks: dict[str, NDArray[Any]] = {}
    for index, view in enumerate(views):
        picture = renderer.render(scene, size=size, view=view, labels=labels,
                                  earlier_view=views[max(index - 1, 0)], **settings)
        for warning in picture.warnings:
            warnings.warn(warning, stacklevel=2)
        for name in ["color", *labels, "intrinsics", "camera_from_world"]:
            array = getattr(picture, name)
            if name not in stacks:
                kind = np.int32 if array.dtype == np.uint32 else array.dtype
                stacks[name] = np.empty((len(views), *array.shape), kind)
            stacks[name][index] = 0 if name == "flow" and index == 0 else array
    return stacks

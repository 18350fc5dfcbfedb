"""Scenes from the objects of trimesh, which is not imported."""
from typing import Any

import numpy as np
from numpy.typing import NDArray

from ._native import Material, Node, Scene

_MAPS = {"baseColorTexture": "base_color_map", "metallicRoughnessTexture": "metallic_roughness_map",
         "normalTexture": "normal_map", "occlusionTexture": "occlusion_map",
         "emissiveTexture": "emissive_map"}
_FIELDS = {"name": "name", "metallicFactor": "metallic", "roughnessFactor": "roughness",
           "emissiveFactor": "emissive", "doubleSided": "double_sided",
           "alphaCutoff": "alpha_cutoff"}


def _linear(colors: NDArray[Any]) -> NDArray[Any]:
    """From sRGB bytes with alpha."""
    result = np.asarray(colors) / 255
    rgb = result[:, :3]
    result[:, :3] = np.where(rgb <= 0.04045, rgb / 12.92, ((rgb + 0.055) / 1.055) ** 2.4)
    return result


def _add_material(scene: Scene, source: Any) -> Material:
    is_simple = hasattr(source, "to_pbr")
    material = scene.add_material(metallic=0 if is_simple else 1, roughness=1)
    source = source.to_pbr() if is_simple else source
    for theirs, ours in _FIELDS.items():
        if getattr(source, theirs, None) is not None:
            setattr(material, ours, getattr(source, theirs))
    for theirs, ours in _MAPS.items():
        if getattr(source, theirs) is not None:
            getattr(material, ours).image = np.asarray(getattr(source, theirs).convert("RGBA"))
    # A simple material's colour is a grey that nobody chose, unless it has no picture.
    if source.baseColorFactor is not None and not (is_simple and source.baseColorTexture):
        material.base_color = np.asarray(source.baseColorFactor) / 255
    material.alpha_mode = getattr(source.alphaMode, "lower", lambda: "opaque")()
    return material


def _surface_arrays(mesh: Any) -> dict[str, Any]:
    """The arguments of `Scene.add_mesh`."""
    arrays = {"positions": mesh.vertices}
    if "vertex_normals" in mesh._cache:  # Otherwise asking for them would smooth every edge.
        arrays["normals"] = mesh.vertex_normals
    visual = mesh.visual
    if getattr(visual, "uv", None) is not None:
        arrays["uvs"] = visual.uv[:, :2] * (1, -1) + (0, 1)
    if visual.kind == "vertex":
        arrays["colors"] = _linear(visual.vertex_colors)
    if visual.kind != "face":
        return {**arrays, "faces": mesh.faces}
    return {**{name: values[mesh.faces.ravel()] for name, values in arrays.items()},
            "colors": _linear(visual.face_colors).repeat(3, axis=0),
            "faces": np.arange(mesh.faces.size).reshape(-1, 3)}


def _arrays(geometry: Any) -> dict[str, Any]:
    if hasattr(geometry, "faces"):
        return _surface_arrays(geometry)
    vertices = np.asarray(geometry.vertices)
    if hasattr(geometry, "entities"):
        strokes = [entity.discrete(vertices) for entity in geometry.entities]
        ends = np.concatenate([stroke.repeat(2, axis=0)[1:-1] for stroke in strokes])
        return {"positions": np.pad(ends, [(0, 0), (0, 3 - ends.shape[1])]),
                "faces": np.arange(len(ends)).reshape(-1, 2)}
    has_colors = len(geometry.colors) == len(vertices)
    return {"positions": vertices, "colors": _linear(geometry.colors) if has_colors else None}


def _add_geometry(scene: Scene, geometry: Any) -> Node:
    if len(geometry.vertices) == 0:
        return scene.add_node()
    arrays = _arrays(geometry)
    source = getattr(getattr(geometry, "visual", None), "material", None)
    # Floats would round the vertices of a model that lies far from the origin.
    middle = arrays["positions"].mean(axis=0)
    is_far = np.abs(middle).max() > 100 * np.ptp(arrays["positions"], axis=0).max()
    origin = middle if is_far else np.zeros(3)
    node = scene.add_mesh(arrays.pop("positions") - origin, **arrays,
                          material=None if source is None else _add_material(scene, source))
    node.translation = origin
    return node


def to_scene(source: Any) -> Scene:
    scene = Scene()
    if hasattr(source, "vertices"):
        _add_geometry(scene, source)
        return scene
    if not hasattr(source, "graph"):
        raise TypeError(f"expected a model or an object of trimesh, not {type(source).__name__}")
    originals: dict[str, Node] = {}
    for name in source.graph.nodes_geometry:
        matrix, key = source.graph[name]
        if key not in originals:
            originals[key] = _add_geometry(scene, source.geometry[key])
        node = originals[key].duplicate()
        node.name = str(name)
        node.matrix = matrix @ node.matrix
    for node in originals.values():
        node.remove()
    return scene

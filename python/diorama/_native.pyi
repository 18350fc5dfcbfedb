from collections.abc import Sequence
from os import PathLike
from typing import Any, Final, Literal, TypeAlias

import numpy as np
from numpy.typing import ArrayLike, NDArray

_Path: TypeAlias = str | PathLike[str]
_Vector: TypeAlias = Sequence[float] | NDArray[Any]

__version__: str

class Error(RuntimeError):
    kind: Literal["bad_input", "io", "out_of_memory", "device_lost", "unsupported", "usage"]

class TextureMap:
    image: NDArray[Any] | None
    uv_set: int
    offset: _Vector
    rotation: float
    scale: _Vector
    magnify: Literal["nearest", "linear"]
    minify: Literal["nearest", "linear"]
    mips: Literal["none", "nearest", "linear"]
    wrap_u: Literal["repeat", "mirrored_repeat", "clamp_to_edge"]
    wrap_v: Literal["repeat", "mirrored_repeat", "clamp_to_edge"]

class Material:
    name: str
    base_color: _Vector
    metallic: float
    roughness: float
    normal_scale: float
    occlusion_strength: float
    emissive: _Vector
    emissive_strength: float
    alpha_mode: Literal["opaque", "mask", "blend"]
    alpha_cutoff: float
    double_sided: bool
    unlit: bool
    ior: float
    casts_shadows: bool
    receives_shadows: bool
    missing_textures: list[str]
    specular_strength: float
    specular_color: _Vector
    transmission_strength: float
    volume_thickness: float
    volume_attenuation_distance: float
    volume_attenuation_color: _Vector
    volume_dispersion: float
    diffuse_transmission_strength: float
    diffuse_transmission_color: _Vector
    clearcoat_strength: float
    clearcoat_roughness: float
    clearcoat_normal_scale: float
    sheen_color: _Vector
    sheen_roughness: float
    iridescence_strength: float
    iridescence_ior: float
    iridescence_thinnest: float
    iridescence_thickest: float
    anisotropy_strength: float
    anisotropy_rotation: float
    specular_glossiness_enabled: bool
    specular_glossiness_specular: _Vector
    specular_glossiness_glossiness: float
    base_color_map: Final[TextureMap]
    metallic_roughness_map: Final[TextureMap]
    normal_map: Final[TextureMap]
    occlusion_map: Final[TextureMap]
    emissive_map: Final[TextureMap]
    specular_strength_map: Final[TextureMap]
    specular_color_map: Final[TextureMap]
    transmission_strength_map: Final[TextureMap]
    volume_thickness_map: Final[TextureMap]
    diffuse_transmission_strength_map: Final[TextureMap]
    diffuse_transmission_color_map: Final[TextureMap]
    clearcoat_strength_map: Final[TextureMap]
    clearcoat_roughness_map: Final[TextureMap]
    clearcoat_normal_map: Final[TextureMap]
    sheen_color_map: Final[TextureMap]
    sheen_roughness_map: Final[TextureMap]
    iridescence_strength_map: Final[TextureMap]
    iridescence_thickness_map: Final[TextureMap]
    anisotropy_map: Final[TextureMap]
    specular_glossiness_map: Final[TextureMap]
    @property
    def id(self) -> int: ...
    def set_texture(self, image: NDArray[Any] | None) -> None: ...

class Light:
    name: str
    type: Literal["directional", "point", "spot"]
    color: _Vector
    intensity: float
    range: float
    inner_cone_angle: float
    outer_cone_angle: float

class Camera:
    name: str
    projection: Literal["perspective", "orthographic"]
    vertical_angle: float
    height: float
    aspect_ratio: float
    near: float
    far: float

class Primitive:
    positions: NDArray[Any]
    faces: NDArray[Any] | None
    normals: NDArray[Any] | None
    tangents: NDArray[Any] | None
    uvs: NDArray[Any] | None
    second_uvs: NDArray[Any] | None
    colors: NDArray[Any] | None
    splat_scales: NDArray[Any] | None
    splat_rotations: NDArray[Any] | None
    splat_colors: NDArray[Any] | None
    material: Material | None

class Mesh:
    name: str
    weights: list[float]
    @property
    def primitives(self) -> list[Primitive]: ...

class Node:
    name: str
    translation: _Vector
    rotation: _Vector
    scale: _Vector
    visible: bool
    parent: Node | None
    matrix: NDArray[np.float64]
    weights: list[float]
    mesh: Mesh | None
    light: Light | None
    camera: Camera | None
    @property
    def id(self) -> int: ...
    @property
    def children(self) -> list[Node]: ...
    @property
    def world(self) -> NDArray[np.float64]: ...
    @property
    def materials(self) -> list[Material]: ...
    def duplicate(self) -> Node: ...
    def remove(self) -> None: ...

class View:
    def __init__(self, eye: _Vector, target: _Vector, up: _Vector = ..., angle: float = ...,
                 height: float | None = ...) -> None: ...
    @property
    def position(self) -> NDArray[np.float64]: ...
    @property
    def world_from_camera(self) -> NDArray[np.float64]: ...
    def intrinsics(self, size: tuple[int, int]) -> NDArray[np.float64]: ...
    @staticmethod
    def calibrated(intrinsics: ArrayLike, world_from_camera: ArrayLike, size: tuple[int, int],
                   orthographic: bool = ...) -> View: ...

class Scene:
    def __init__(self, source: Any = ...) -> None: ...
    @property
    def nodes(self) -> list[Node]: ...
    @property
    def materials(self) -> list[Material]: ...
    @property
    def meshes(self) -> list[Mesh]: ...
    @property
    def lights(self) -> list[Light]: ...
    @property
    def cameras(self) -> list[Camera]: ...
    @property
    def clips(self) -> list[tuple[str, float]]: ...
    @property
    def bounds(self) -> tuple[NDArray[np.float64], NDArray[np.float64]]: ...
    @property
    def warnings(self) -> list[str]: ...
    def find(self, name: str) -> Node | None: ...
    def add_material(self, base_color: _Vector = ..., metallic: float = ...,
                     roughness: float = ..., name: str = ...) -> Material: ...
    def add_mesh(self, positions: ArrayLike, faces: ArrayLike | None = ..., *,
                 normals: ArrayLike | None = ..., uvs: ArrayLike | None = ...,
                 colors: ArrayLike | None = ..., material: Material | None = ...,
                 name: str = ...) -> Node: ...
    def add_light(self, type: Literal["directional", "point", "spot"], intensity: float,
                  color: _Vector = ...) -> Node: ...
    def add_camera(self, view: View, name: str = ...) -> Node: ...
    def add_node(self, name: str = ...) -> Node: ...
    def add(self, other: Scene, name: str = ...) -> Node: ...
    def animate(self, time: float, clip: int = ...) -> None: ...
    def apply_variant(self, name: str) -> None: ...
    def frame(self, aspect_ratio: float = ..., direction: _Vector = ...) -> View: ...
    def camera(self, index: int = ...) -> View: ...
    def views(self, count: int, aspect_ratio: float = ..., *, elevations: tuple[float, float] = ...,
              seed: int = ..., angle: float = ...) -> list[View]: ...
    def normalize(self) -> NDArray[np.float64]: ...
    def measure(self, node: Node | None = ...) -> dict[str, Any]: ...
    def health(self) -> dict[str, Any]: ...
    def baked(self) -> Scene: ...
    def save(self, path: _Path) -> list[str]: ...

class Picture:
    @property
    def color(self) -> NDArray[Any]: ...
    @property
    def depth(self) -> NDArray[np.float32]: ...
    @property
    def normals(self) -> NDArray[np.float32]: ...
    @property
    def ids(self) -> NDArray[np.uint32]: ...
    @property
    def base_color(self) -> NDArray[np.float32]: ...
    @property
    def roughness_metalness(self) -> NDArray[np.float32]: ...
    @property
    def positions(self) -> NDArray[np.float32]: ...
    @property
    def material_ids(self) -> NDArray[np.uint32]: ...
    @property
    def flow(self) -> NDArray[np.float32]: ...
    @property
    def intrinsics(self) -> NDArray[np.float64]: ...
    @property
    def camera_from_world(self) -> NDArray[np.float64]: ...
    @property
    def warnings(self) -> list[str]: ...
    def save(self, path: _Path) -> None: ...
    def _repr_png_(self) -> bytes: ...

class FogVolume:
    def __init__(self, center: _Vector, reach: _Vector, density: float, *,
                 shape: str = ..., color: _Vector = ..., softness: float = ...) -> None: ...

class Hit:
    node: Final[Node]
    material: Final[Material | None]
    position: Final[NDArray[np.float64]]
    normal: Final[NDArray[np.float32]]

class Renderer:
    def __init__(self, device: str = ..., validate: bool = ...) -> None: ...
    @property
    def device(self) -> str: ...
    def render(self, scene: Scene, *, size: tuple[int, int] = ..., view: View | None = ...,
               quality: str = ..., options: dict[str, object] = ...,
               environment: NDArray[Any] | None = ..., fog: Sequence[FogVolume] = ...,
               data: bool = ..., linear: bool = ..., labels: Sequence[str] = ...,
               earlier_view: View | None = ..., sections: Sequence[tuple[_Vector, _Vector]] = ...,
               isolated: Sequence[Node] = ...) -> Picture: ...
    def render_views(self, scene: Scene, views: int | Sequence[View],
                     **settings: Any) -> dict[str, NDArray[Any]]: ...
    def pick(self, scene: Scene, pixel: _Vector, *, size: tuple[int, int] = ...,
             view: View | None = ..., options: dict[str, object] = ...,
             sections: Sequence[tuple[_Vector, _Vector]] = ...,
             isolated: Sequence[Node] = ...) -> Hit | None: ...

def _load(path: _Path, contents: memoryview | None, cache: bool, asset_root: _Path | None,
          usual_up: bool, archive_entry: str, tessellation: float, /) -> Scene: ...
def read_cameras(path: _Path,
                 size: tuple[int, int] | None = ...) -> tuple[list[View], tuple[int, int]]: ...
def demo_scene() -> Scene: ...
def read_image(path: _Path) -> NDArray[Any]: ...
def is_model_file_name(path: _Path) -> bool: ...
def thread_count() -> int: ...
def set_thread_limit(threads: int) -> None: ...
def options() -> dict[str, str]: ...

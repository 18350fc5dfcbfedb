#!/usr/bin/python3
"""Check that each command takes time in proportion to each thing that a model can have many of.

A model is made with N of the thing and with 10 N. A ratio near 10 or below is linear; one near 100
is quadratic.
"""
import argparse
import base64
import json
import struct
import sys
import tempfile
import zlib
from collections.abc import Callable
from pathlib import Path
from typing import Any

from timing import ROOT, measure

Json = dict[str, Any]

MOST_RATIO = 20
LEAST_SECONDS = 0.05  # Below this, a time is mostly the program's start.
POSITIONS, TIMES, PAIRS, TRIPLES, SCALARS, JOINTS, WEIGHTS = range(7)
PRIMITIVE = {"attributes": {"POSITION": POSITIONS}}
SKINNED = {"attributes": {"POSITION": POSITIONS, "JOINTS_0": JOINTS, "WEIGHTS_0": WEIGHTS}}


def data_uri(data: bytes) -> str:
    return "data:;base64," + base64.b64encode(data).decode()


def png(number: int) -> bytes:
    """One pixel, of another colour for each number."""
    chunks = [b"IHDR" + struct.pack(">2I5B", 1, 1, 8, 2, 0, 0, 0),
              b"IDAT" + zlib.compress(number.to_bytes(4, "big")), b"IEND"]
    return b"\x89PNG\r\n\x1a\n" + b"".join(
        struct.pack(">I", len(chunk) - 4) + chunk + struct.pack(">I", zlib.crc32(chunk))
        for chunk in chunks)


def document(**tables: Any) -> Json:
    """A glTF with one triangle, but for what `tables` replace."""
    data = struct.pack("<9f", 0, 0, 0, 1, 0, 0, 0, 1, 0) + struct.pack("<12f", *[1, 0, 0, 0] * 3)
    shapes = [("VEC3", 3, 0), ("SCALAR", 2, 8), ("VEC2", 2, 0), ("VEC3", 2, 0),
              ("SCALAR", 2, 0), ("VEC4", 3, 0), ("VEC4", 3, 36)]
    accessors: list[Json] = [
        {"bufferView": 0, "componentType": 5126, "type": kind, "count": count, "byteOffset": offset}
        for kind, count, offset in shapes]
    accessors[JOINTS]["componentType"] = 5121
    gltf: Json = {"asset": {"version": "2.0"}, "accessors": accessors,
                  "buffers": [{"uri": data_uri(data), "byteLength": len(data)}],
                  "bufferViews": [{"buffer": 0, "byteLength": len(data)}],
                  "meshes": [{"primitives": [PRIMITIVE]}], "nodes": [{"mesh": 0}], **tables}
    children = {child for node in gltf["nodes"] for child in node.get("children", [])}
    gltf["scenes"] = [{"nodes": [i for i in range(len(gltf["nodes"])) if i not in children]}]
    return gltf


def clip(targets: list[Json], values: int) -> Json:
    return {"samplers": [{"input": TIMES, "output": values}],
            "channels": [{"sampler": 0, "target": target} for target in targets]}


def painted(n: int, images: list[bytes], **tables: Any) -> Json:
    return document(
        images=[{"uri": data_uri(image)} for image in images],
        textures=[{"source": i} for i in range(len(images))],
        materials=[{"emissiveTexture": {"index": i % len(images)}} for i in range(n)],
        meshes=[{"primitives": [{**PRIMITIVE, "material": i}]} for i in range(n)],
        nodes=[{"mesh": i} for i in range(n)], **tables)


def moving_maps(n: int) -> Json:
    pointer = "/materials/{}/emissiveTexture/extensions/KHR_texture_transform/offset"
    return painted(n, [png(0)], animations=[clip([
        {"path": "pointer", "extensions": {"KHR_animation_pointer": {"pointer": pointer.format(i)}}}
        for i in range(n)], PAIRS)])


def morphed_primitives(n: int) -> Json:
    morphed: Json = {**PRIMITIVE, "targets": [{"POSITION": POSITIONS}]}
    return document(
        meshes=[{"primitives": [morphed] * n}],
        animations=[clip([{"node": 0, "path": "weights"}], SCALARS)] * n)


def variants(n: int) -> Json:
    name = "KHR_materials_variants"
    mappings = [{"material": i, "variants": [i]} for i in range(n)]
    return document(
        materials=[{}] * n, extensions={name: {"variants": [{"name": str(i)} for i in range(n)]}},
        meshes=[{"primitives": [{**PRIMITIVE, "extensions": {name: {"mappings": mappings}}}]}])


def lights(n: int) -> Json:
    name = "KHR_lights_punctual"
    return document(
        extensions={name: {"lights": [{"type": "point", "range": 0.5}] * n}},
        nodes=[{"mesh": 0}, *({"extensions": {name: {"light": i}}, "translation": [i, 0, 0]}
                              for i in range(n))])


def moved_nodes(n: int) -> list[Json]:
    return [{"node": i, "path": "translation"} for i in range(n)]


THINGS: dict[str, Callable[[int], Json]] = {
    "primitives": lambda n: document(meshes=[{"primitives": [PRIMITIVE] * n}]),
    "morphed primitives and clips": morphed_primitives,
    "morph targets": lambda n: document(meshes=[
        {"primitives": [{**PRIMITIVE, "targets": [{"POSITION": POSITIONS}] * n}]}]),
    "levels": lambda n: document(
        nodes=[*({"mesh": 0, "translation": [1, 0, 0], "children": [i + 1]} for i in range(n)),
               {}]),
    "materials": lambda n: painted(n, [png(0)]),
    "textures": lambda n: painted(n // 5, [png(i) for i in range(n // 5)]),
    "damaged textures": lambda n: painted(n, [png(i)[:-20] for i in range(n)]),
    "animated maps": moving_maps,
    "variants": variants,
    "channels": lambda n: document(
        nodes=[{"mesh": 0}] * n, animations=[clip(moved_nodes(n), TRIPLES)]),
    "clips": lambda n: document(
        nodes=[{"mesh": 0}] * n, animations=[clip([one], TRIPLES) for one in moved_nodes(n)]),
    "skins": lambda n: document(
        meshes=[{"primitives": [SKINNED]}], skins=[{"joints": [i]} for i in range(n)],
        nodes=[{"mesh": 0, "skin": i} for i in range(n)]),
    "joints": lambda n: document(
        meshes=[{"primitives": [SKINNED]}], skins=[{"joints": list(range(1, n + 1))}],
        nodes=[{"mesh": 0, "skin": 0}, *[{}] * n]),
    "lights": lights,
    "cameras": lambda n: document(
        cameras=[{"type": "perspective", "perspective": {"yfov": 1, "znear": 1}}] * n,
        nodes=[{"mesh": 0, "camera": i, "translation": [i, 0, 0]} for i in range(n)]),
}


def commands(model: Path) -> dict[str, list[str]]:
    def named(ending: str) -> str:
        return str(model.with_suffix(ending))
    return {"export": ["export", str(model), "-o", named(".glb")],
            "merge": ["info", str(model), str(model)],
            "bake": ["bake", str(model), "-o", named(".dio"), "--merge"],
            "render": ["render", str(model), "-o", named(".png"), "--resolution", "32,32",
                       "--quality", "preview",
                       *(["--animation-index=-1"] if "animations" in model.read_text() else [])]}


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--diorama", default=str(ROOT / "build/release/bin/diorama"))
    parser.add_argument("--count", type=int, default=5000, help="N")
    parser.add_argument("--only", choices=THINGS, action="append")
    args = parser.parse_args()
    worst = 0.0
    with tempfile.TemporaryDirectory() as folder:
        small, large = Path(folder) / "small.gltf", Path(folder) / "large.gltf"
        for thing in args.only or THINGS:
            small.write_text(json.dumps(THINGS[thing](args.count)))
            large.write_text(json.dumps(THINGS[thing](10 * args.count)))
            cells = []
            for (name, one), ten in zip(commands(small).items(), commands(large).values()):
                _, quick, slow = (measure([args.diorama, *words, "--quiet"]).seconds
                                  for words in (one, one, ten))
                ratio = slow / max(quick, LEAST_SECONDS)
                worst = max(worst, ratio)
                cells.append(f"{name} {ratio:4.1f} ({slow:5.2f} s)")
            print(f"{thing:29}", *cells, sep="  ", flush=True)
    print(f"the largest ratio is {worst:.1f}, and at most {MOST_RATIO} is allowed")
    return int(worst > MOST_RATIO)


if __name__ == "__main__":
    sys.exit(main())

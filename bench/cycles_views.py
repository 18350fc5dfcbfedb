"""Render colour, depth and normals with Blender Cycles at 16 paths, for bench/data_set.py.

    blender -b --factory-startup -P cycles_views.py -- ENVIRONMENT STEM...

Each STEM.glb is drawn through the cameras of STEM.json. Cycles keeps a scene between its views, and
does not denoise.
"""
import json
import math
import sys
from pathlib import Path

import bpy  # type: ignore
import numpy
from mathutils import Matrix  # type: ignore

setattr(numpy, "bool", bool)  # Blender 3.4's importer still uses this name.
environment, *stems = sys.argv[sys.argv.index("--") + 1:]

for stem in stems:
    cameras = json.loads(Path(f"{stem}.json").read_text())
    bpy.ops.wm.read_factory_settings(use_empty=True)
    bpy.ops.import_scene.gltf(filepath=f"{stem}.glb")
    scene = bpy.context.scene
    scene.camera = bpy.data.objects.new("camera", bpy.data.cameras.new("camera"))
    scene.collection.objects.link(scene.camera)
    scene.camera.data.angle = cameras["camera_angle_x"]
    scene.camera.data.clip_start, scene.camera.data.clip_end = 1e-3, 1e5

    scene.world = bpy.data.worlds.new("world")
    scene.world.use_nodes = True
    tree = scene.world.node_tree
    panorama = tree.nodes.new("ShaderNodeTexEnvironment")
    panorama.image = bpy.data.images.load(environment)
    tree.links.new(panorama.outputs["Color"], tree.nodes["Background"].inputs["Color"])

    scene.render.engine = "CYCLES"
    scene.render.use_persistent_data = True
    scene.render.resolution_x, scene.render.resolution_y = cameras["w"], cameras["h"]
    scene.render.image_settings.file_format = "OPEN_EXR_MULTILAYER"
    scene.render.image_settings.exr_codec = "NONE"
    scene.cycles.samples, scene.cycles.use_denoising = 16, False
    scene.view_layers[0].use_pass_z = scene.view_layers[0].use_pass_normal = True
    for number, frame in enumerate(cameras["frames"]):
        z_up = Matrix.Rotation(math.pi / 2, 4, "X")
        scene.camera.matrix_world = z_up @ Matrix(frame["transform_matrix"])
        scene.render.filepath = f"{stem}-cycles-{number}.exr"
        bpy.ops.render.render(write_still=True)

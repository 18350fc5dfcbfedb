"""Render a glTF file with Blender Cycles, under the camera flags of `diorama render`.

    blender -b --factory-startup -P cycles.py -- MODEL --output OUT.png --hdri-file FILE ...

The picture matches `--tone-mapping none --hdri-skybox`: a box filter, 12 bounces, no clamp, no
adaptive sampling and no denoiser. Debian's Blender reads neither Draco nor meshopt, so pass such
a model through `diorama export` first. Written for Debian 12's Blender 3.4 and Debian 13's 4.3.
"""
import argparse
import math
import sys

import bpy  # type: ignore
import numpy
from mathutils import Vector  # type: ignore

setattr(numpy, "bool", bool)  # Blender 3.4's importer still uses this name.


def point(text: str) -> Vector:
    x, y, z = map(float, text.split(","))
    return Vector((x, -z, y))


parser = argparse.ArgumentParser()
parser.add_argument("model")
parser.add_argument("--output", required=True)
parser.add_argument("--hdri-file", required=True)
parser.add_argument("--camera-position", type=point, required=True)
parser.add_argument("--camera-focal-point", type=point, required=True)
parser.add_argument("--camera-view-angle", type=float, default=30)
parser.add_argument("--resolution", default="320,180")
parser.add_argument("--exposure", type=float, default=0)
parser.add_argument("--samples", type=int, default=64)
parser.add_argument("--seed", type=int, default=0)
args = parser.parse_args(sys.argv[sys.argv.index("--") + 1:])

bpy.ops.wm.read_factory_settings(use_empty=True)
bpy.ops.import_scene.gltf(filepath=args.model)
scene = bpy.context.scene

camera = bpy.data.objects.new("camera", bpy.data.cameras.new("camera"))
scene.collection.objects.link(camera)
scene.camera = camera
back = args.camera_position - args.camera_focal_point
camera.location = args.camera_position
camera.rotation_euler = back.to_track_quat("Z", "Y").to_euler()
camera.data.sensor_fit = "VERTICAL"
camera.data.angle_y = math.radians(args.camera_view_angle)
camera.data.clip_start, camera.data.clip_end = back.length / 1000, back.length * 1000

scene.world = bpy.data.worlds.new("world")
scene.world.use_nodes = True
nodes = scene.world.node_tree.nodes
panorama = nodes.new("ShaderNodeTexEnvironment")
panorama.image = bpy.data.images.load(args.hdri_file)
scene.world.node_tree.links.new(panorama.outputs["Color"], nodes["Background"].inputs["Color"])

scene.render.engine = "CYCLES"
cycles = scene.cycles
cycles.samples, cycles.seed, cycles.pixel_filter_type = args.samples, args.seed, "BOX"
cycles.use_denoising = cycles.use_adaptive_sampling = False
cycles.max_bounces = cycles.diffuse_bounces = 12
cycles.glossy_bounces = cycles.transmission_bounces = 12
cycles.sample_clamp_indirect = 0
scene.view_settings.view_transform, scene.view_settings.exposure = "Standard", args.exposure
scene.render.dither_intensity = 0
scene.render.resolution_x, scene.render.resolution_y = map(int, args.resolution.split(","))
scene.render.image_settings.color_mode = "RGB"
scene.render.filepath = args.output
bpy.ops.render.render(write_still=True)

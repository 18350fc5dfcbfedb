#include "plan/options/option_table.hpp"

#include <algorithm>

namespace diorama::render {
namespace {

template <class Value>
OptionField field_of(Value& value) {
  if constexpr (std::is_enum_v<Value>) {
    static_assert(sizeof(Value) == 1);
    return reinterpret_cast<uint8_t*>(&value);
  } else {
    return &value;
  }
}

/// Takes the option's type from its field, so that the two cannot disagree.
OptionRow make_row(OptionField (*field)(Options&), OptionInfo info) {
  Options sample;
  info.type = static_cast<OptionType>(field(sample).index());
  return {std::move(info), field};
}

#define OPTION(path, ...) \
  make_row([](Options& options) { return field_of(options.path); }, {.name = #path, __VA_ARGS__})

// Choices are in the order of their enum.

std::vector<OptionRow> scene_rows() {
  return {
      OPTION(culling.mode, .help = "Where objects outside the view are dropped",
             .choices = {"none", "cpu", "gpu"}),
      OPTION(culling.occlusion, .help = "Also drop what lies behind other surfaces"),
      OPTION(geometry.path, .help = "How clusters are drawn; the picture is the same",
             .choices = {"auto", "indirect", "filtered", "mesh"}),
      OPTION(lod.error,
             .help = "How far baked detail levels may stray, in pixels; 0 is full detail", .min = 0,
             .max = 1000),
      OPTION(masks.dither, .help = "Soften the edges of masked materials with a fine pattern"),
      OPTION(points.size, .help = "The width of a point, in pixels", .min = 1, .max = 64),
      OPTION(skinning.method, .help = "How joints bend a mesh; dual quaternions keep its volume",
             .choices = {"linear", "dual_quaternion", "bind_pose"}),
      OPTION(skinning.skeleton, .help = "Draw bones and joints over the picture"),
      OPTION(textures.anisotropy,
             .help = "Samples that sharpen slanted textures; 0 suits the device", .min = 0,
             .max = 16),
      OPTION(textures.compressed,
             .help = "Keep BC7 textures compressed on a device that can sample them",
             .choices = {"auto", "off", "on"}),
      OPTION(textures.memory_budget,
             .help = "The MiB that textures may take; 0 is half of the device's memory", .min = 0,
             .max = 1 << 20),
      OPTION(textures.upload_budget,
             .help = "The MiB of textures to upload in a frame that does not wait for them",
             .min = 1, .max = 1 << 20),
      OPTION(wireframe.color, .help = "The colour of triangle edges, in sRGB", .min = 0, .max = 1),
      OPTION(wireframe.mode, .help = "Draw triangle edges over the surfaces, or instead of them",
             .choices = {"off", "overlay", "only"}),
  };
}

std::vector<OptionRow> light_rows() {
  return {
      OPTION(environment.intensity, .help = "Multiplies the environment's light", .min = 0,
             .max = 10000),
      OPTION(environment.rotation,
             .help = "Turns the environment about +Y, in degrees, anticlockwise from above",
             .min = -360, .max = 360),
      OPTION(lights.clustered,
             .help = "Shade each part of the view with only the lights that reach it"),
      OPTION(occlusion.enabled, .help = "Nearby surfaces block the environment's light"),
      OPTION(occlusion.radius, .help = "How far away they count, in % of the picture's height",
             .min = 0.1, .max = 100),
      OPTION(occlusion.scale, .help = "The resolution of occlusion, as a share of the picture's",
             .min = 0.1, .max = 1),
      OPTION(occlusion.volume, .help = "Also find what hides the sky at the scale of the scene, "
                                       "and the light that it bounces"),
      OPTION(shadows.cascades, .help = "The most shadow maps for a directional light", .min = 1,
             .max = 8),
      OPTION(shadows.depth_bias, .help = "Moves a surface towards the light, in texels", .min = 0,
             .max = 100),
      OPTION(shadows.enabled, .help = "Punctual lights and the sun cast shadows; paths always do"),
      OPTION(shadows.environment, .help = "The environment's brightest sources cast shadows too"),
      OPTION(shadows.ground, .help = "Catch shadows on an unseen plane under the scene"),
      OPTION(shadows.lights, .help = "How many lights get shadow maps, the brightest first",
             .min = 0, .max = 64),
      OPTION(shadows.size, .help = "The side of a directional light's maps; others get half",
             .min = 64, .max = 4096),
      OPTION(shadows.slope_bias, .help = "Lifts a surface that light grazes, in texels", .min = 0,
             .max = 100),
      OPTION(sun.azimuth, .help = "Where the sun stands, in degrees from +Z towards +X",
             .min = -360, .max = 360),
      OPTION(sun.color, .help = "The colour of sunlight, in sRGB", .min = 0, .max = 1),
      OPTION(sun.elevation, .help = "The sun's height above the horizon, in degrees", .min = -90,
             .max = 90),
      OPTION(sun.intensity, .help = "Adds a sun of this many lux", .min = 0, .max = 1e6),
  };
}

std::vector<OptionRow> ray_rows() {
  return {
      OPTION(debug.shading_rate, .help = "Tint the parts of the picture that get fewer rays"),
      OPTION(rays.enabled,
             .help = "Trace shadows, occlusion, reflections and bounced light, if the device can"),
      OPTION(rays.probes, .help = "The probes in a grid of bounced light; 0 leaves one bounce",
             .min = 0, .max = 32768),
      OPTION(rays.scale,
             .help = "The resolution of reflections and rays, as a share of the picture's",
             .min = 0.1, .max = 1),
      OPTION(rays.variable_rate, .help = "Trace fewer rays where the last frame was smooth"),
      OPTION(reflections.screen, .help = "Without rays, reflect what the last frame showed"),
      OPTION(shading.variable_rate,
             .help = "Let a GPU that can shade fewer pixels where the last frame was smooth"),
      OPTION(shadows.light_angle,
             .help = "The angular radius of punctual lights in traced shadows, in degrees",
             .min = 0, .max = 30),
      OPTION(trace.bounces, .help = "How often a path may scatter", .min = 1, .max = 64),
      OPTION(trace.denoise, .help = "Smooth the noise that the paths leave"),
      OPTION(trace.denoiser,
             .help = "Ours or Open Image Denoise; auto takes that if it is installed",
             .choices = {"auto", "built_in", "oidn"}),
      OPTION(trace.enabled, .help = "Make the picture with the path tracer"),
      OPTION(trace.samples, .help = "The paths for each pixel", .min = 1, .max = 65536),
      OPTION(trace.seed, .help = "Another one gives other noise", .min = 0, .max = INT32_MAX),
      OPTION(trace.time_limit, .help = "Take no more paths after this many seconds; 0 is no limit",
             .min = 0, .max = 1e6),
      OPTION(trace.tolerance,
             .help = "Adaptive sampling: a pixel with less relative noise takes fewer paths",
             .min = 0, .max = 1),
  };
}

std::vector<OptionRow> fog_rows() {
  return {
      OPTION(fog.anisotropy, .help = "How far fog scatters light onwards, or back if negative",
             .min = -0.95, .max = 0.95),
      OPTION(fog.color, .help = "The share of the stopped light that fog scatters, in sRGB",
             .min = 0, .max = 1),
      OPTION(fog.density, .help = "The light that a metre of fog stops, at fog.height", .min = 0,
             .max = 1e6),
      OPTION(fog.distance, .help = "How far from the camera fog reaches; 0 is without end",
             .min = 0, .max = 1e9),
      OPTION(fog.falloff, .help = "Fog thins by a factor of e over this height; 0 keeps it even",
             .min = 0, .max = 1e9),
      OPTION(fog.height, .help = "The Y at which fog has its density", .min = -1e9, .max = 1e9),
  };
}

std::vector<OptionRow> picture_rows() {
  return {
      OPTION(antialiasing.msaa, .help = "Smooth edges with four samples a pixel"),
      OPTION(antialiasing.samples,
             .help = "Average this many rasterised frames into a still picture", .min = 1,
             .max = 64),
      OPTION(antialiasing.temporal,
             .help = "A picture that continues the last draws one frame, and blends with it"),
      OPTION(background.color, .help = "The colour behind the scene, in sRGB; not tone-mapped",
             .min = 0, .max = 1),
      OPTION(background.mode, .help = "What lies behind the scene",
             .choices = {"color", "environment", "transparent"}),
      OPTION(bloom.strength, .help = "The share of the light that the lens scatters", .min = 0,
             .max = 1),
      OPTION(debug.boxes, .help = "Draw the box that culling has of each object"),
      OPTION(debug.light_frusta, .help = "Draw the volume of each shadow map"),
      OPTION(debug.view, .help = "Show this in place of the light",
             .choices = {"off", "base_color", "normals", "roughness", "metalness", "occlusion",
                         "lights", "cascades", "detail", "layers", "overdraw"}),
      OPTION(focus.blur,
             .help = "Depth of field: the blur's radius at infinity, in % of the height", .min = 0,
             .max = 10),
      OPTION(focus.distance,
             .help = "The distance that is sharp; 0 is that of the picture's middle", .min = 0,
             .max = 1e9),
      OPTION(tone.adaptation_time,
             .help = "The seconds in which automatic exposure goes 63% of its way", .min = 0,
             .max = 60),
      OPTION(tone.automatic, .help = "Expose for what is in view; tone.exposure adds to that"),
      OPTION(tone.exposure, .help = "Brightens or darkens the scene, in stops", .min = -24,
             .max = 24),
      OPTION(tone.mapping, .help = "The curve from scene light to display colour",
             .choices = {"neutral", "aces", "agx", "reinhard", "uchimura", "none"}),
  };
}

std::vector<OptionRow> inspection_rows() {
  return {
      OPTION(caps.color, .help = "The colour of the faces that close cut solids, in sRGB", .min = 0,
             .max = 1),
      OPTION(caps.enabled, .help = "Close the solids that a section cuts"),
      OPTION(caps.tint, .help = "How much of caps.color a cap takes; the rest is its solid's",
             .min = 0, .max = 1),
      OPTION(edges.angle, .help = "Faces that bend by more degrees than this meet in a crease",
             .min = 0, .max = 180),
      OPTION(edges.color, .help = "The colour of creases and outlines, in sRGB", .min = 0,
             .max = 1),
      OPTION(edges.creases, .help = "Draw the edges at which a surface folds or ends"),
      OPTION(edges.outlines,
             .help = "Draw the edges at which a surface turns away from the camera"),
      OPTION(edges.width, .help = "The width of creases and outlines, in pixels", .min = 0.1,
             .max = 16),
      OPTION(parts.explode,
             .help = "Moves each part outwards, by this share of its way from the middle", .min = 0,
             .max = 100),
      OPTION(parts.ghost, .help = "The opacity of what is not isolated; 0 hides it", .min = 0,
             .max = 0.45),
  };
}

#undef OPTION

}  // namespace

std::span<const OptionRow> option_rows() {
  static const std::vector<OptionRow> rows = [] {
    std::vector<OptionRow> all;
    for (const auto& some :
         {scene_rows(), light_rows(), ray_rows(), fog_rows(), picture_rows(), inspection_rows()})
      all.insert(all.end(), some.begin(), some.end());
    std::ranges::sort(all, {}, [](const OptionRow& row) { return row.info.name; });
    return all;
  }();
  return rows;
}

}  // namespace diorama::render

namespace diorama {

std::span<const OptionInfo> option_table() {
  static const std::vector<OptionInfo> infos = [] {
    std::vector<OptionInfo> result(render::option_rows().size());
    std::ranges::transform(render::option_rows(), result.begin(), &render::OptionRow::info);
    return result;
  }();
  return infos;
}

Options preset(Quality quality) { return with_quality({}, quality); }

Options with_quality(Options options, Quality quality) {
  const bool is_high = quality == Quality::high;
  options.antialiasing.msaa = options.shadows.enabled = options.occlusion.enabled =
      quality >= Quality::standard;
  options.antialiasing.samples = is_high ? 8 : 1;
  options.occlusion.scale = is_high ? 0.5F : Options().occlusion.scale;
  options.textures.anisotropy = is_high ? 8 : 0;
  options.rays.enabled = options.reflections.screen = is_high;
  options.bloom.strength = is_high ? 0.04F : 0.0F;
  options.trace.enabled = quality == Quality::traced;
  return options;
}

}  // namespace diorama

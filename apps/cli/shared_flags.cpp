#include "shared_flags.hpp"

#include <fmt/core.h>
#include <glm/trigonometric.hpp>

namespace diorama::cli {
namespace {

void add_camera_flags(CLI::App& app, CameraFlags& flags) {
  app.option_defaults()->group("Camera (without these, the scene is framed from the front)");
  add_value(app, "--camera-index", "N", "Start from one of the file's cameras", into(flags.index));
  add_value(app, "--camera-position", "X,Y,Z", "Where the camera is", into(flags.position));
  add_value(app, "--camera-focal-point", "X,Y,Z", "What it looks at", into(flags.focal_point));
  add_value(app, "--camera-view-up", "X,Y,Z", "Which way is up", into(flags.view_up));
  add_value(app, "--camera-direction", "X,Y,Z", "Frame the scene looking this way",
            into(flags.direction))
      ->excludes("--camera-position")
      ->excludes("--camera-index");
  add_value(app, "--camera-view-angle", "DEG", "The vertical angle of view", [&](const auto& text) {
    flags.view_angle = parse_number(text);
    if (*flags.view_angle <= 0 || *flags.view_angle >= 180)
      throw Error("must lie between 0 and 180");
  });
  add_value(app, "--camera-zoom-factor", "F", "Magnify the picture F times", [&](const auto& text) {
    flags.zoom_factor = parse_number(text);
    if (flags.zoom_factor <= 0) throw Error("must be above 0");
  });
  app.add_flag("--camera-orthographic", flags.orthographic, "Use a parallel projection");
}

void add_animation_flags(CLI::App& app, AnimationFlags& flags) {
  app.option_defaults()->group("Animation (without these, the file's unanimated pose)");
  add_value(app, "--animation-index", "N", "Which clip to play; default 0, and -1 is all at once",
            [&](const auto& text) {
              flags.index = text == "-1" ? AnimationFlags::all_clips
                                         : std::min<int64_t>(parse_index(text), INT_MAX);
            });
  add_value(app, "--animation-time", "SECONDS", "The moment to show, or where a sequence starts",
            [&](const auto& text) { flags.time = parse_number(text); });
  add_value(app, "--frame-rate", "N", "Frames a second in a sequence; default 30",
            [&](const auto& text) {
              flags.frame_rate = parse_number(text);
              if (*flags.frame_rate <= 0 || *flags.frame_rate > 1000)
                throw Error("must be above 0 and at most 1000");
            });
  add_value(app, "--turntable", "N", "Turn the scene once about +Y, in N frames",
            [&](const auto& text) {
              flags.turntable = parse_index(text);
              if (flags.turntable == 0) throw Error("must be at least 1");
            });
}

void add_view_flags(CLI::App& app, CameraFlags& flags) {
  app.option_defaults()->group("Many views (each is a {frame})");
  CLI::Option* file = add_value(
      app, "--cameras", "FILE",
      "A JSON list of what --camera-json writes, or a NeRF transforms.json", into(flags.file));
  CLI::Option* views = add_value(app, "--views", "N", "Spread N views evenly around the scene",
                                 [&](const auto& text) {
                                   constexpr uint32_t most = 1'000'000;
                                   flags.spread.count = parse_index(text);
                                   if (flags.spread.count == 0 || flags.spread.count > most)
                                     throw Error(fmt::format("must be from 1 to {}", most));
                                 });
  add_value(app, "--elevations", "LOW,HIGH", "Keep those views within a band; default -90,90",
            [&](const auto& text) {
              const glm::dvec2 band = parse_range(text);
              if (band.x < -90 || band.y > 90) throw Error("must lie from -90 to 90");
              flags.spread.lowest = glm::radians(band.x);
              flags.spread.highest = glm::radians(band.y);
            })
      ->needs(views);
  add_value(app, "--seed", "N", "Choose other views; default 0", [&](const auto& text) {
    flags.spread.seed = parse_index(text);
  })->needs(views);
  for (const char* flag : {"--turntable", "--camera-index", "--camera-position",
                           "--camera-focal-point", "--camera-view-up", "--camera-direction"}) {
    file->excludes(flag);
    views->excludes(flag);
  }
  file->excludes(views, "--camera-view-angle", "--camera-zoom-factor", "--camera-orthographic");
}

void add_label_flags(CLI::App& app, Outputs& outputs) {
  const auto add = [&](const char* flag, Label label, const char* help) {
    add_value(app, flag, "FILE", help, [&outputs, label](const std::string& text) {
      const bool is_flow = label == Label::flow;
      if (!is_data_file_name(text) && !(is_flow && text.ends_with(".flo"))) {
        throw Error(
            fmt::format("'{}' must end in {}.npy, .exr or .png", text, is_flow ? ".flo, " : ""));
      }
      outputs.label(label) = text;
    });
  };
  app.option_defaults()->group("Labels (.npy, .exr, or .png to look at)");
  add("--depth", Label::depth, "Distances along the view axis");
  add("--normals", Label::normals, "Normals in the world");
  add("--ids", Label::ids, "Node ids, with their names in a .json beside it");
  add("--base-color", Label::base_color, "Base colours, without light");
  add("--roughness-metalness", Label::roughness_metalness, "Both, as a material's map has them");
  add("--positions", Label::positions, "Positions in the world");
  add("--material-ids", Label::material_ids, "Material ids, with their names likewise");
  add("--flow", Label::flow, "Optical flow back to the frame before, in pixels; also .flo");
  CLI::Option* png =
      add_value(app, "--depth16", "FILE", "Depths as a 16-bit .png", [&](const std::string& text) {
        if (image_file_type(text) != ImageFileType::png)
          throw Error(fmt::format("'{}' must end in .png", text));
        outputs.depth_png = text;
      });
  add_value(app, "--depth-scale", "STEPS", "Its steps in a unit of length; default 1000",
            [&](const auto& text) {
              outputs.depth_scale = parse_number(text);
              if (outputs.depth_scale <= 0) throw Error("must be above 0");
            })
      ->needs(png);
}

}  // namespace

void add_model_flags(CLI::App& app, ModelFlags& flags) {
  add_load_flags(app, flags.paths, flags.load);
  add_value(app, "--variant", "NAME", "A material variant",
            [&](const auto& text) { flags.variant = text; });
  app.add_flag("--normalize", flags.normalizes, "Centre the scene in a unit cube");
  add_value(app, "--input-name", "NAME", "The file name of the model -, which is standard input",
            into(flags.input_name));
}

void add_cache_flags(CLI::App& app, ModelFlags& flags) {
  app.add_flag("--cache", flags.use_cache, "Bake into the user's cache folder, or reuse that bake");
  add_value(app, "--cache-limit", "MIB", "The most that cached bakes may take; default 8192",
            [&](const auto& text) { flags.cache.max_bytes = uint64_t{parse_index(text)} << 20; })
      ->envname("DIORAMA_CACHE_LIMIT");
}

void add_draw_flags(CLI::App& app, DrawFlags& flags) {
  add_model_flags(app, flags.models);
  add_cache_flags(app, flags.models);
  add_look_flags(app, flags.shot.options, flags.environment_file);
  add_fog_flags(app, flags.shot.fog_volumes);
  add_section_flag(app, flags.shot.sections);
  app.add_option("--isolate", flags.isolated, "Show only the nodes of this name; may be repeated")
      ->type_name("NAME")
      ->allow_extra_args(false)
      ->take_all();
  add_value(app, "--resolution", "W,H", "Default 1280,720", [&](const auto& text) {
    const glm::uvec2 size = parse_resolution(text);
    flags.camera.resolution = size;
    flags.shot.width = size.x;
    flags.shot.height = size.y;
  });
  add_camera_flags(app, flags.camera);
  add_animation_flags(app, flags.animation);
  add_view_flags(app, flags.camera);
  add_device_flags(app, flags.device);
}

void add_stats_flag(CLI::App& app, DrawFlags& flags) {
  add_value(app, "--stats", "FILE", "Write counts and times as JSON", into(flags.stats_file));
}

void add_output_flags(CLI::App& app, Outputs& outputs) {
  add_value(app, "-o,--output", "FILE",
            "A .png, .jpg, .webp or linear .exr; - writes PNG to standard output. "
            "{frame:4} in the name writes a numbered sequence",
            [&](const auto& text) {
              outputs.color = text;
              if (text == "-" || image_file_type(text)) return;
              throw Error(fmt::format("'{}' must end in .png, .jpg, .webp or .exr", text));
            })
      ->required();
  add_label_flags(app, outputs);
  app.option_defaults()->group("Cameras, annotations and tests");
  add_value(app, "--camera-json", "FILE", "The intrinsics and the pose, as OpenCV has them",
            into(outputs.camera));
  add_value(app, "--transforms-json", "FILE", "All frames' cameras, as NeRF has them",
            into(outputs.transforms));
  add_value(app, "--colmap", "FOLDER", "The same as COLMAP's text files, with points",
            into(outputs.colmap));
  add_value(app, "--coco", "FILE", "All frames' masks, boxes and visible shares, as COCO JSON",
            into(outputs.coco));
  add_value(app, "--reference", "FILE",
            "Fail, and write OUTPUT.diff.png, unless it matches this picture",
            into(outputs.reference));
  add_value(app, "--reference-threshold", "RMS",
            "The difference that is allowed, in 8-bit levels; default 2",
            [&](const auto& text) { outputs.threshold = parse_number(text); });
}

}  // namespace diorama::cli

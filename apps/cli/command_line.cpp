#include <fmt/core.h>

#include "batch_plan.hpp"
#include "diorama/error.hpp"
#include "diorama/save.hpp"
#include "diorama/version.hpp"
#include "flags.hpp"
#include "output_names.hpp"
#include "shared_flags.hpp"

namespace diorama::cli {
namespace {

void add_console_flags(CLI::App& app, Request& request) {
  app.option_defaults()->group("Messages");
  app.add_flag("--strict", request.strict, "Fail on any warning");
  app.add_flag_callback(
      "-v,--verbose", [&] { request.verbosity = Verbosity::verbose; },
      "Also print steps and times");
  app.add_flag_callback(
      "-q,--quiet", [&] { request.verbosity = Verbosity::quiet; }, "Print only errors");
}

template <class Command>
CLI::App& add_command(CLI::App& app, Request& request, const Command& command, const char* name,
                      const char* help, const char* footer) {
  CLI::App& added = *app.add_subcommand(name, help);
  added.footer(footer);
  added.callback([&] { request.command = command; });
  return added;
}

void add_render(CLI::App& app, Request& request, RenderRequest& flags) {
  CLI::App& render = add_command(
      app, request, flags, "render", "Render models to a picture, without a display",
      "Examples:\n  diorama render chair.glb -o chair.png\n"
      "  diorama render chair.glb -o icon.png --resolution 256,256 --no-background\n"
      "  diorama render fox.glb -o 'run{frame:4}.png' --animation-index 2 --frame-rate 24\n"
      "  diorama render chair.glb -o spin.webp --turntable 60\n"
      "  diorama render chair.glb -o '{frame:2}.png' --views 24 --transforms-json transforms.json\n"
      "  diorama render room.gltf -o room.exr --camera-index 0 --hdri-file sky.hdr --hdri-skybox");
  add_output_flags(render, flags.outputs);
  add_draw_flags(render, flags.draw);
  add_stats_flag(render, flags.draw);
  render.parse_complete_callback([&] { playback_for(flags); });
  add_console_flags(render, request);
}

/// Those flags of a parsed batch that decide its pictures, in a fixed order.
std::string deciding_flags(const CLI::App& batch) {
  std::string text;
  for (const CLI::Option* flag : batch.get_options()) {
    if (flag->get_positional()) continue;
    if (flag->get_group() == "Batch" || flag->get_group() == "Messages") continue;
    if (flag->get_name() == "--cache-limit" || flag->get_name() == "--validate") continue;
    for (const std::string& value : flag->results())
      text += fmt::format("{} {}\n", flag->get_name(), value);
  }
  return text;
}

void add_sources(CLI::App& app, BatchRequest& flags) {
  app.add_option_function<std::vector<std::string>>(
         "SOURCE", [&](const auto& paths) { flags.sources.assign(paths.begin(), paths.end()); },
         "Models, folders of models, or lists with one path a line; - is standard input")
      ->type_name("")
      ->take_all()
      ->required();
}

void add_timeout(CLI::App& app, BatchRequest& flags) {
  app.add_option("--timeout", flags.timeout,
                 "Give up on a model after these seconds without a frame or a sample; default 300")
      ->check(CLI::PositiveNumber);
}

void add_batch(CLI::App& app, Request& request, BatchRequest& flags) {
  CLI::App& batch = add_command(
      app, request, flags, "batch", "Render many models; run it again to resume",
      "Examples:\n  diorama batch models -o 'out/{model}.png' --resolution 512,512\n"
      "  diorama batch list.txt -o 'out/{model}_{frame:2}.png' --turntable 8 --shard 0/4");
  add_sources(batch, flags);
  add_output_flags(batch, flags.render.outputs);
  add_draw_flags(batch, flags.render.draw);
  for (const char* name : {"MODEL", "--input-name"}) batch.remove_option(batch.get_option(name));
  batch.option_defaults()->group("Batch");
  add_value(batch, "--shard", "I/N", "Take every Nth model, from the Ith; I counts from 0",
            [&](const std::string& text) {
              const size_t slash = text.find('/');
              flags.shard = parse_index(text.substr(0, slash));
              flags.shard_count =
                  slash == std::string::npos ? 0 : parse_index(text.substr(slash + 1));
              if (flags.shard >= flags.shard_count)
                throw Error("expected I/N, with I from 0 to N - 1");
            });
  add_timeout(batch, flags);
  add_value(batch, "--report", "FILE", "JSON Lines; by default report.jsonl among the outputs",
            into(flags.report));
  add_value(batch, "--gallery", "FILE",
            "Also write an HTML page of the pictures, counts and faults", into(flags.gallery));
  batch.add_flag("--overwrite", flags.overwrites, "Draw finished pictures again");
  add_console_flags(batch, request);
  batch.parse_complete_callback([&] {
    flags.flags = deciding_flags(batch);
    flags.is_strict = request.strict;
    check_patterns(flags);
  });
}

void add_sheet(CLI::App& app, Request& request, SheetRequest& flags) {
  CLI::App& sheet =
      add_command(app, request, flags, "sheet", "Render many models to one contact sheet",
                  "Example:\n  diorama sheet models -o models.jpg --columns 8");
  DrawFlags& draw = flags.batch.render.draw;
  draw.shot.width = draw.shot.height = 256;
  draw.models.load.usual_up = true;
  add_sources(sheet, flags.batch);
  add_value(sheet, "-o,--output", "FILE",
            "Default sheet.png; after 100 models, sheet-2.png and so on", [&](const auto& text) {
              if (!image_file_type(text))
                throw Error(fmt::format("'{}' must end in .png, .jpg or .webp", text));
              flags.output = text;
            });
  sheet.add_option("--columns", flags.columns, "By default, as suits the number of models")
      ->check(CLI::Range(1, 100));
  add_timeout(sheet, flags.batch);
  add_draw_flags(sheet, draw);
  sheet.get_option("--resolution")->description("Of each model's picture; default 256,256");
  for (const char* name : {"MODEL", "--input-name", "--elevations", "--seed", "--views",
                           "--cameras", "--turntable", "--frame-rate"})
    sheet.remove_option(sheet.get_option(name));
  add_console_flags(sheet, request);
  sheet.parse_complete_callback([&] { flags.batch.is_strict = request.strict; });
}

void add_bench(CLI::App& app, Request& request, BenchRequest& flags) {
  CLI::App& bench = add_command(
      app, request, flags, "bench",
      "Time whole frames, with the camera turning 0.1 degrees in each",
      "Example:\n  diorama bench city.glb --frames 50 --camera-index 0 --quality preview --json");
  add_value(bench, "--frames", "N", "How many to time, after one to warm up; default 20",
            [&](const auto& text) {
              flags.frames = parse_index(text);
              if (flags.frames == 0) throw Error("must be at least 1");
            });
  add_value(bench, "--travel", "METRES", "Also move the camera this far forward in each frame",
            [&](const auto& text) { flags.travel = parse_number(text); });
  bench.add_flag("--json", flags.json, "Print JSON");
  add_draw_flags(bench, flags.draw);
  add_stats_flag(bench, flags.draw);
  add_console_flags(bench, request);
}

void add_info(CLI::App& app, Request& request, InfoRequest& flags) {
  CLI::App& info = add_command(app, request, flags, "info", "Describe a model",
                               "Example:\n  diorama info chair.glb --json");
  info.add_flag("--json", flags.json, "Print JSON");
  info.add_flag("--no-health", flags.skips_health,
                "Do not check its edges, faces and textures, which takes time");
  add_model_flags(info, flags.models);
  add_cache_flags(info, flags.models);
  add_console_flags(info, request);
}

void add_scene_output(CLI::App& app, SaveRequest& flags, const char* endings) {
  add_value(app, "-o,--output", "FILE", fmt::format("Ends in {}", endings),
            [&flags, endings](const auto& text) {
              flags.output = text;
              const std::optional<SceneFileType> type = scene_file_type(text);
              if (type && (type == SceneFileType::dio) == flags.bake.has_value()) return;
              throw Error(fmt::format("'{}' must end in {}", text, endings));
            })
      ->required();
}

void add_bake(CLI::App& app, Request& request, SaveRequest& flags) {
  CLI::App& bake = add_command(
      app, request, flags, "bake", "Write a baked scene, which opens at once and draws faster",
      "Example:\n  diorama bake city.fbx -o city.dio --max-texture-size 1024");
  BakeOptions& options = flags.bake.emplace();
  add_scene_output(bake, flags, ".dio");
  add_value(bake, "--max-texture-size", "N", "Scale down textures with a longer side",
            [&](const auto& text) { options.max_texture_size = parse_index(text); });
  bake.add_flag_callback(
      "--no-compression", [&] { options.compress_textures = false; },
      "Do not compress textures to BC7");
  bake.add_flag("--merge", options.merge_by_material,
                "Join the nodes that share a material into one mesh");
  add_model_flags(bake, flags.models);
  add_console_flags(bake, request);
}

void add_export(CLI::App& app, Request& request, SaveRequest& flags) {
  CLI::App& command = add_command(app, request, flags, "export", "Write models as glTF or GLB",
                                  "Example:\n  diorama export scan.obj -o scan.glb --up +Z");
  add_scene_output(command, flags, ".glb or .gltf");
  add_model_flags(command, flags.models);
  add_console_flags(command, request);
}

void add_check(CLI::App& app, Request& request, CheckRequest& flags) {
  CLI::App& check = add_command(
      app, request, flags, "check", "Test a Vulkan device against the native back end",
      "Exits with 1 if a picture differs.\nExample:\n  diorama check --device 0 -o report");
  add_value(check, "-o,--output", "FOLDER",
            "For the report and its pictures; default diorama-check", into(flags.folder));
  add_value(check, "--case", "NAME", "Draw only this case; may be repeated", [&](const auto& name) {
    flags.cases.push_back(name);
  })->take_all();
  add_value(check, "--shader", "NAME=FILE", "Use this SPIR-V for a shader, such as opaque.frag",
            [&](const std::string& text) {
              const size_t equals = text.find('=');
              if (equals == text.npos) throw Error("must be NAME=FILE");
              flags.shaders.emplace_back(text.substr(0, equals), text.substr(equals + 1));
            });
  add_device_flags(check, flags.device);
  add_console_flags(check, request);
}

}  // namespace

std::variant<Request, int> parse_command_line(int argc, const char* const* argv) {
  CLI::App app("Diorama renders 3D scenes on a CPU, or on a GPU with Vulkan.", "diorama");
  app.set_version_flag("--version", fmt::format("diorama {}", version()));
  app.footer("Run 'diorama COMMAND --help' for a command's flags.");
  app.require_subcommand(1);
  app.option_defaults()->take_last();

  Request request;
  RenderRequest render;
  BatchRequest batch;
  SheetRequest sheet;
  InfoRequest info;
  SaveRequest baking;
  SaveRequest exporting;
  BenchRequest bench;
  CheckRequest check;
  const DevicesRequest devices;
  OptionsRequest options;
  add_render(app, request, render);
  app.add_subcommand("view", "Open the editor");
  add_batch(app, request, batch);
  add_sheet(app, request, sheet);
  add_info(app, request, info);
  add_bake(app, request, baking);
  add_export(app, request, exporting);
  add_bench(app, request, bench);
  add_check(app, request, check);
  add_command(app, request, devices, "devices", "List devices, and what unsuitable ones lack",
              "Exits with 1 if none is suitable.");
  add_command(app, request, options, "options", "List every option that -D sets",
              "Example:\n  diorama render chair.glb -o chair.png -D tone.exposure=1")
      .add_flag("--markdown", options.markdown, "Print a Markdown table");

  if (argc <= 1) {
    fmt::print(stderr, "{}", app.help());
    return exit_usage;
  }
  if (const std::optional<int> status = parse(app, argc, argv)) return *status;
  return request;
}

}  // namespace diorama::cli

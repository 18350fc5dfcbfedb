#include "stage.hpp"

#include <future>

#include <fmt/core.h>

#include "diorama/demo.hpp"

namespace diorama::cli {

Scene load_models(const ModelFlags& flags, Console& console) {
  LoadOptions options = flags.load;
  CacheOptions cache = flags.cache;
  cache.bake.progress = options.progress = console.progress_bar();
  const auto load = [&](const std::filesystem::path& path) {
    return flags.use_cache ? load_cached(path, options, cache) : load_scene(path, options);
  };
  Scene scene = flags.paths.empty() ? demo_scene() : load(flags.paths.front());
  for (size_t i = 1; i < flags.paths.size(); ++i) merge(scene, load(flags.paths[i]));
  if (flags.variant) apply_variant(scene, *flags.variant);
  return scene;
}

void check_output_folder(const std::filesystem::path& output) {
  std::error_code ignored;
  if (!output.has_parent_path() || std::filesystem::is_directory(output.parent_path(), ignored))
    return;
  throw Error(ErrorKind::io, fmt::format("{}: cannot write: there is no folder {}", output.string(),
                                         output.parent_path().string()));
}

Stage set_stage(const DrawFlags& flags, Playback playback, Console& console) {
  const Stopwatch clock;
  check_output_folder(flags.stats_file);
  auto opening = std::async(std::launch::async, [&] { return Renderer(flags.device); });

  Scene scene = load_models(flags.models, console);
  console.warn(scene.source.warnings);
  InputFiles inputs;
  for (const std::filesystem::path& model : flags.models.paths) inputs.add(model, "a model");
  inputs.add_models(named_files(scene.source));
  inputs.add(flags.environment_file, "the environment");
  inputs.check(flags.stats_file);
  Shot shot = flags.shot;
  if (!flags.environment_file.empty()) shot.environment = read_image(flags.environment_file);
  Director director(scene, flags, playback);
  console.warn(director.timeline().warnings());
  shot.progress = console.progress_bar();
  console.detail(
      fmt::format("loaded {} nodes and {} meshes", scene.nodes.size(), scene.meshes.size()));

  Renderer renderer = opening.get();
  console.detail("opened " + renderer.device().name);
  return {std::move(scene),    std::move(shot),      std::move(director),
          std::move(renderer), clock.milliseconds(), std::move(inputs)};
}

}  // namespace diorama::cli

#include "stage.hpp"

#include <future>

#include <fmt/core.h>
#include <unistd.h>

#include "diorama/demo.hpp"

namespace diorama::cli {
namespace {

std::vector<std::byte> read_standard_input() {
  if (isatty(STDIN_FILENO) != 0) throw Error("standard input is a terminal; pipe a model into it");
  constexpr size_t step = 1 << 20;
  std::vector<std::byte> bytes;
  while (std::feof(stdin) == 0) {
    const size_t size = bytes.size();
    bytes.resize(size + step);
    bytes.resize(size + std::fread(&bytes[size], 1, step, stdin));
    if (std::ferror(stdin) != 0)
      throw Error(ErrorKind::io,
                  "cannot read standard input: " + std::generic_category().message(errno));
  }
  return bytes;
}

}  // namespace

LoadedModels load_models(const ModelFlags& flags, Console& console) {
  LoadOptions options = flags.load;
  CacheOptions cache = flags.cache;
  cache.bake.progress = options.progress = console.progress_bar();
  const auto load = [&](const std::filesystem::path& path) {
    if (path != "-")
      return flags.use_cache ? load_cached(path, options, cache) : load_scene(path, options);
    Scene scene = decode_scene(read_standard_input(), flags.input_name, options);
    return flags.use_cache ? bake(scene, cache.bake) : std::move(scene);
  };
  Scene scene = flags.paths.empty() ? demo_scene() : load(flags.paths.front());
  for (size_t i = 1; i < flags.paths.size(); ++i) merge(scene, load(flags.paths[i]));
  if (flags.variant) apply_variant(scene, *flags.variant);
  if (!flags.normalizes) return {std::move(scene)};
  const Normalization normalization = normalize_scene(scene);
  const auto& [scale, way] = normalization;
  console.note(fmt::format("normalized: scaled by {:.9g}, then moved by {:.12g},{:.12g},{:.12g}",
                           scale, way.x, way.y, way.z));
  return {std::move(scene), normalization};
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

  auto [scene, normalization] = load_models(flags.models, console);
  console.warn(scene.source.warnings);
  InputFiles inputs;
  for (const std::filesystem::path& model : flags.models.paths)
    inputs.add(model == "-" ? "/dev/stdin" : model, "a model");
  inputs.add(flags.camera.file, "the cameras");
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
  return {std::move(scene),     std::move(shot),   std::move(director), std::move(renderer),
          clock.milliseconds(), std::move(inputs), normalization};
}

}  // namespace diorama::cli

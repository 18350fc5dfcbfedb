#include "stage.hpp"

#include <future>

#include <fmt/core.h>

#include "camera_flags.hpp"
#include "diorama/demo.hpp"

namespace diorama::cli {

Scene load_models(const ModelFlags& flags, Console& console) {
  if (flags.paths.empty()) return demo_scene();
  LoadOptions options = flags.load;
  options.progress = console.progress_bar();
  Scene scene = load_scene(flags.paths.front(), options);
  for (const auto& path : std::span(flags.paths).subspan(1))
    merge(scene, load_scene(path, options));
  return scene;
}

Stage set_stage(const DrawFlags& flags, Console& console) {
  const Stopwatch clock;
  auto opening = std::async(std::launch::async, [&] { return Renderer(flags.device); });

  Scene scene = load_models(flags.models, console);
  console.warn(scene.source.warnings);
  Shot shot = flags.shot;
  if (!flags.environment_file.empty()) shot.environment = read_image(flags.environment_file);
  shot.view = choose_view(scene, flags.camera, static_cast<double>(shot.width) / shot.height);
  shot.progress = console.progress_bar();
  console.detail(
      fmt::format("loaded {} nodes and {} meshes", scene.nodes.size(), scene.meshes.size()));

  Renderer renderer = opening.get();
  console.detail("opened " + renderer.device().name);
  return {std::move(scene), std::move(shot), std::move(renderer), clock.milliseconds()};
}

}  // namespace diorama::cli

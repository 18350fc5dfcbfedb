#include <fmt/core.h>

#include "commands.hpp"
#include "diorama/save.hpp"
#include "stage.hpp"

namespace diorama::cli {

void run(const SaveRequest& request, Console& console) {
  check_output_folder(request.output);
  Scene scene = load_models(request.models, console).scene;
  console.detail("loaded");
  console.warn(std::exchange(scene.source.warnings, {}));
  InputFiles inputs;
  inputs.add_models(named_files(scene.source));
  for (const std::filesystem::path& model : request.models.paths) inputs.remove(model);
  inputs.check(request.output);
  if (request.bake) {
    BakeOptions options = *request.bake;
    options.progress = console.progress_bar();
    scene = bake(scene, options);
    console.detail("baked");
    console.warn(scene.source.warnings);
  }
  console.warn(save_scene(scene, request.output, {.strict = console.is_strict()}));
  for (const std::filesystem::path& file : scene.source.outside_files) {
    console.note(fmt::format("note: {} holds data of {}, which lies outside the model's folder",
                             request.output.string(), file.string()));
  }
  console.detail("wrote " + request.output.string());
}

}  // namespace diorama::cli

#include "commands.hpp"
#include "diorama/save.hpp"
#include "stage.hpp"

namespace diorama::cli {

void run(const SaveRequest& request, Console& console) {
  check_output_folder(request.output);
  Scene scene = load_models(request.models, console);
  console.detail("loaded");
  console.warn(std::exchange(scene.source.warnings, {}));
  if (request.bake) {
    BakeOptions options = *request.bake;
    options.progress = console.progress_bar();
    scene = bake(scene, options);
    console.detail("baked");
    console.warn(scene.source.warnings);
  }
  console.warn(save_scene(scene, request.output, {.strict = console.is_strict()}));
  console.detail("wrote " + request.output.string());
}

}  // namespace diorama::cli

#pragma once

#include "console.hpp"
#include "director.hpp"
#include "input_files.hpp"

namespace diorama::cli {

struct LoadedModels {
  Scene scene;
  std::optional<Normalization> normalization;
};

/// Loads and merges the models. Their warnings stay in the scene.
LoadedModels load_models(const ModelFlags& flags, Console& console);

/// Finds this common mistake before any time is spent on the contents.
void check_output_folder(const std::filesystem::path& output);

/// All that is needed to draw what the flags ask for.
struct Stage {
  Scene scene;
  Shot shot;
  Director director;
  Renderer renderer;
  double load_milliseconds = 0.0;  ///< Until the files were read and the device was open.

  InputFiles inputs;
  std::optional<Normalization> normalization;

  void go_to(uint32_t frame) { director.go_to(frame, scene, shot); }
};

/// Reads the files while the device opens, and prints their warnings. Throws `Error` early if the
/// file of --stats cannot be written.
Stage set_stage(const DrawFlags& flags, Playback playback, Console& console);

}  // namespace diorama::cli

#pragma once

#include <cstdint>
#include <filesystem>
#include <optional>

#include "diorama/progress.hpp"
#include "diorama/scene.hpp"

namespace diorama {

enum class Axis : uint8_t {
  positive_x,
  negative_x,
  positive_y,
  negative_y,
  positive_z,
  negative_z
};

struct LoadOptions {
  /// Which of the file's scenes to load. By default, the one that the file prefers.
  std::optional<uint32_t> scene_index;
  /// If set, a file that the model names outside this folder is refused, links resolved.
  std::filesystem::path asset_root;
  /// The file's axis that points up, whatever it declares. It becomes the scene's +Y.
  std::optional<Axis> up;
  ProgressCallback progress;
};

/// Whether the extension is that of a model, in any letter case. Loading does not go by it.
bool is_model_file_name(const std::filesystem::path& path);

/// Loads a model in any format of docs/formats.md, recognised by content. Throws `Error` if it is
/// damaged or needs something unsupported; lesser faults go to `Scene::source.warnings`. Needs no
/// Vulkan device and never uses the network.
Scene load_scene(const std::filesystem::path& path, const LoadOptions& options = {});

}  // namespace diorama

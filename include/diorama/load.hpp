#pragma once

#include <cstdint>
#include <filesystem>
#include <optional>

#include "diorama/progress.hpp"
#include "diorama/scene.hpp"

#pragma GCC visibility push(default)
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
  /// Otherwise only a glTF buffer is: one outside the model's folder that is not named like one.
  std::filesystem::path asset_root;
  /// The file's axis that points up, whatever it declares. It becomes the scene's +Y.
  std::optional<Axis> up;
  ProgressCallback progress;
  /// Without `up`, a file that declares no up axis takes the usual one of its format: +Z for STL
  /// and for point clouds in text, and -Y for splats in PLY and .splat files. Otherwise it keeps
  /// its coordinates.
  bool usual_up = false;
  /// The model to load from a ZIP archive. By default, the largest of the richest format.
  std::string archive_entry;
  /// How far the triangles of a STEP or IGES part may lie from its surfaces, as a share of its
  /// diagonal, from 0.00001 to 0.1.
  double tessellation = 0.001;
};
template <>
struct Binding<LoadOptions> : Members<&LoadOptions::scene_index, &LoadOptions::asset_root,
                                      &LoadOptions::up, &LoadOptions::progress> {};

/// Whether the extension is that of a model, in any letter case. Loading does not go by it.
bool is_model_file_name(const std::filesystem::path& path);

/// Loads a model in any format of docs/formats.md, recognised by content. Throws `Error` if it is
/// damaged or needs something unsupported; lesser faults go to `Scene::source.warnings`. Needs no
/// Vulkan device and never uses the network.
Scene load_scene(const std::filesystem::path& path, const LoadOptions& options = {});

/// The same from a copy of `file`, as if that lay at `name`. The name appears in messages, says
/// where the files that the model names are sought, and tells a .splat, which has no signature.
Scene decode_scene(std::span<const std::byte> file, const std::filesystem::path& name = "memory",
                   const LoadOptions& options = {});

/// Every file that a loaded scene's models name and that exists, whether it was needed or not. The
/// first model comes first.
std::vector<std::filesystem::path> named_files(const SourceInfo& source);

/// The same for a model that is not loaded, which takes as long as loading it. Of a damaged model,
/// it gives the files that are named before the damage.
std::vector<std::filesystem::path> find_named_files(const std::filesystem::path& path,
                                                    const LoadOptions& options = {});

}  // namespace diorama
#pragma GCC visibility pop

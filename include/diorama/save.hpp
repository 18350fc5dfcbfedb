#pragma once

#include <filesystem>
#include <optional>
#include <string>
#include <vector>

#include "diorama/progress.hpp"
#include "diorama/scene.hpp"

#pragma GCC visibility push(default)
namespace diorama {

enum class SceneFileType : uint8_t {
  gltf,  ///< JSON, with its buffer and images in files beside it.
  glb,   ///< glTF in one file.
  dio,   ///< Diorama's own file, which holds a scene exactly. Usually it holds a `bake`.
};

/// The type that the extension of `path` asks for, in any letter case.
std::optional<SceneFileType> scene_file_type(const std::filesystem::path& path);

struct SaveOptions {
  /// Makes any warning an `Error`, before anything is written.
  bool strict = false;
  ProgressCallback progress;
};
template <>
struct Binding<SaveOptions> : Members<&SaveOptions::strict> {};

/// Writes the type that the extension asks for, and returns a warning for each thing that the
/// file lacks. Throws `Error` on failure, which leaves any earlier file whole. A scene with
/// `SourceInfo::transient_errors` cannot be saved as a .dio.
std::vector<std::string> save_scene(const Scene& scene, const std::filesystem::path& path,
                                    const SaveOptions& options = {});

/// The bytes of a .dio file of the scene, for `decode_scene`.
Bytes encode_scene(const Scene& scene);

}  // namespace diorama
#pragma GCC visibility pop

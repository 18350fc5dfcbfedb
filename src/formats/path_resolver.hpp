#pragma once

#include <filesystem>
#include <string_view>

#include "diorama/scene.hpp"

namespace diorama {

/// A model named a file outside the asset root. This ends a load even where a missing file would
/// only be a warning.
class OutsideAssetRoot : public Error {
 public:
  using Error::Error;
};

/// Finds the files that a model names. Every format goes through it, so all obey the same rules.
class PathResolver {
 public:
  /// An empty `asset_root` allows every folder. Throws `Error` if it is set and is no folder.
  PathResolver(const std::filesystem::path& model, const std::filesystem::path& asset_root);

  /// The absolute path, free of links, of what `name` refers to. `name` is a path or a `file:`
  /// URI, percent-encoded or not, and relative to the model. Throws `Error` if nothing is there or
  /// it is a network address, and `OutsideAssetRoot` whether or not anything is there.
  std::filesystem::path resolve(std::string_view name) const;

  /// Whether `reference` would be resolved today as it was when it was recorded.
  bool still_holds(const SourceInfo::Reference& reference) const;

 private:
  bool allows(const std::filesystem::path& resolved) const;

  std::filesystem::path folder_;
  std::filesystem::path root_;
};

}  // namespace diorama

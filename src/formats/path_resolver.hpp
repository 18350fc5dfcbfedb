#pragma once

#include <filesystem>
#include <string_view>

#include "diorama/scene.hpp"
#include "formats/path_guesser.hpp"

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

  struct Found {
    std::filesystem::path path;  ///< Absolute and free of links.
    bool guessed = false;        ///< It is not where `name` says, but is the likeliest file nearby.
  };

  /// `name` is a path or a `file:` URI, percent-encoded or not, perhaps quoted and with
  /// backslashes. It is relative to the file `named_in`, or else to the model. Throws `Error` if
  /// nothing fits or it is a network address, and `OutsideAssetRoot` whether or not anything is
  /// there.
  Found resolve(std::string_view name, const std::filesystem::path& named_in = {}) const;

  /// Whether a resolved path lies in or below the model's folder. If the model is a symbolic link,
  /// the folder of its target counts too.
  bool is_beside_model(const std::filesystem::path& resolved) const;

  /// Whether `reference` would be resolved today as it was when it was recorded.
  bool still_holds(const SourceInfo::Reference& reference) const;

 private:
  /// The file that `path` is, if any. `error` says why there is none.
  std::optional<std::filesystem::path> confine(const std::filesystem::path& path,
                                               std::string_view name, std::error_code& error) const;
  bool allows(const std::filesystem::path& resolved) const;

  std::filesystem::path folder_;
  std::filesystem::path target_folder_;
  std::filesystem::path root_;
  PathGuesser guesser_{[this](const std::filesystem::path& folder) { return allows(folder); }};
};

}  // namespace diorama

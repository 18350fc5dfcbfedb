#pragma once

#include <filesystem>
#include <map>
#include <set>
#include <span>
#include <string>

namespace diorama::cli {

/// What the sources of a batch hold.
struct FoundModels {
  /// Models that exist, and missing files that are named like models.
  std::set<std::filesystem::path> models;
  std::filesystem::path root;  ///< The folder that they all lie in or below.
  /// What stood for no model, such as a list's header or a locked folder, and why.
  std::map<std::filesystem::path, std::string> faults;
  std::set<std::filesystem::path> lists;
};

/// Each source is a model, a folder or a list; see docs/pipelines.md. Throws `Error` for a list
/// that cannot be read.
FoundModels find_models(std::span<const std::filesystem::path> sources);

}  // namespace diorama::cli

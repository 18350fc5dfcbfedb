#pragma once

#include <filesystem>
#include <functional>
#include <map>
#include <mutex>
#include <optional>
#include <span>
#include <string>
#include <vector>

namespace diorama {

/// Looks for a file that is not where a model says, in the places where people keep them. Safe
/// from any thread.
class PathGuesser {
 public:
  /// It looks into no folder that `may_enter` rejects.
  explicit PathGuesser(std::function<bool(const std::filesystem::path&)> may_enter)
      : may_enter_(std::move(may_enter)) {}

  /// `name` has either kind of slash, and is in any encoding. It is sought, in any letter case,
  /// under each of `homes` and in the texture folders in and beside them, with ever fewer of its
  /// leading folders. Last, an image may have been converted to another format.
  std::optional<std::filesystem::path> guess(const std::string& name,
                                             std::span<const std::filesystem::path> homes) const;

 private:
  using Parts = std::vector<std::string>;
  using Listing = std::map<std::string, std::filesystem::path>;  // By folded name.

  const Listing& list(const std::filesystem::path& folder) const;
  std::vector<std::filesystem::path> nearby_folders(
      std::span<const std::filesystem::path> homes) const;
  std::optional<std::filesystem::path> walk(std::filesystem::path folder,
                                            std::span<const std::string> parts) const;
  std::optional<std::filesystem::path> search(std::span<const std::string> parts,
                                              std::span<const std::filesystem::path> folders) const;

  std::function<bool(const std::filesystem::path&)> may_enter_;
  mutable std::mutex mutex_;
  mutable std::map<std::filesystem::path, Listing> listings_;
};

}  // namespace diorama

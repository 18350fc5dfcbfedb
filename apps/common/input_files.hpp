#pragma once

#include <array>
#include <filesystem>
#include <map>
#include <span>
#include <string>

namespace diorama::cli {

/// The files that a command reads, which none of its outputs may replace. It knows a file under any
/// name: through links, in another letter case, or by another mount.
class InputFiles {
 public:
  /// `role` completes "it is", as in "the environment". Anything but a regular file is ignored.
  void add(const std::filesystem::path& file, const std::string& role);

  /// Adds the result of `named_files`.
  void add_models(std::span<const std::filesystem::path> files);

  /// Lets outputs replace the file after all.
  void remove(const std::filesystem::path& file);

  /// Throws `Error` if writing `output` would replace one of them.
  void check(const std::filesystem::path& output) const;

 private:
  std::map<std::array<uint64_t, 3>, std::string> roles_;
};

}  // namespace diorama::cli

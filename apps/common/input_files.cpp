#include "input_files.hpp"

#include <optional>

#include <fmt/core.h>
#include <sys/stat.h>

#include "diorama/error.hpp"

namespace diorama::cli {
namespace {

/// Its device, its inode and its folder's. Outputs are renamed into place, so replacing a hard link
/// in another folder does no harm.
std::optional<std::array<uint64_t, 3>> identity_of(const std::filesystem::path& path) {
  struct stat file{};
  if (::stat(path.c_str(), &file) != 0 || !S_ISREG(file.st_mode)) return std::nullopt;
  std::error_code ignored;
  struct stat folder{};
  ::stat(canonical(path, ignored).parent_path().c_str(), &folder);
  return {{file.st_dev, file.st_ino, folder.st_ino}};
}

}  // namespace

void InputFiles::add(const std::filesystem::path& file, const std::string& role) {
  if (const auto identity = identity_of(file)) roles_.try_emplace(*identity, role);
}

void InputFiles::add_models(std::span<const std::filesystem::path> files) {
  if (files.empty()) return;
  add(files.front(), "a model");
  for (const std::filesystem::path& file : files.subspan(1))
    add(file, "needed for " + files.front().string());
}

void InputFiles::remove(const std::filesystem::path& file) {
  if (const auto identity = identity_of(file)) roles_.erase(*identity);
}

void InputFiles::check(const std::filesystem::path& output) const {
  const auto identity = identity_of(output);
  if (!identity || !roles_.contains(*identity)) return;
  throw Error(ErrorKind::usage,
              fmt::format("{}: not written, since it is {}; give the output another name",
                          output.string(), roles_.at(*identity)));
}

}  // namespace diorama::cli

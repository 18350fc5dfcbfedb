#include "formats/path_resolver.hpp"

#include <algorithm>
#include <string>
#include <vector>

#include <absl/strings/ascii.h>

#include "base/fail.hpp"
#include "formats/text.hpp"
#include "formats/uri.hpp"

namespace diorama {
namespace {

namespace fs = std::filesystem;

/// Whether `name` starts with `//host` or `scheme://`. One letter is a Windows drive, no scheme.
bool names_a_host(std::string_view name) {
  const size_t slash = name.find('/');
  if (slash == std::string_view::npos || !name.substr(slash).starts_with("//")) return false;
  return slash == 0 || (slash > 2 && name[slash - 1] == ':');
}

std::string_view without_file_scheme(std::string_view name) {
  for (const std::string_view prefix : {"file:///", "file://localhost/"}) {
    if (absl::AsciiStrToLower(std::string(name.substr(0, prefix.size()))) == prefix) {
      return name.substr(prefix.size() - 1);
    }
  }
  return name;
}

/// The paths that `name` may mean, the likeliest first.
std::vector<std::string> spellings(std::string_view name) {
  std::vector<std::string> result = {percent_decode(name)};
  if (result.front() != name) result.emplace_back(name);
  // The system would stop reading at a zero byte, and open another file than the one checked.
  std::erase_if(result, [](const std::string& path) { return path.find('\0') != path.npos; });
  return result;
}

}  // namespace

PathResolver::PathResolver(const fs::path& model, const fs::path& asset_root)
    : folder_(fs::absolute(model).parent_path()) {
  if (asset_root.empty()) return;
  std::error_code error;
  root_ = fs::canonical(asset_root, error);
  if (!fs::is_directory(root_, error)) fail("the asset root {} is no folder", asset_root.string());
}

fs::path PathResolver::resolve(std::string_view name) const {
  constexpr size_t longest_name = 16384;
  if (name.size() > longest_name) fail("{} is too long for a file name", quote(name));
  const std::string_view path = without_file_scheme(name);
  if (names_a_host(path)) fail("{} is a network address, which is never fetched", quote(name));

  std::error_code error = std::make_error_code(std::errc::no_such_file_or_directory);
  for (const std::string& spelling : spellings(path)) {
    fs::path found = fs::canonical(folder_ / spelling, error);
    // Judging a missing file by where it would be tells a model nothing about what lies outside.
    std::error_code ignored;
    const fs::path place = error ? fs::weakly_canonical(folder_ / spelling, ignored) : found;
    if (!allows(place)) {
      throw OutsideAssetRoot(
          fmt::format("{} lies outside the asset root {}", quote(name), root_.string()));
    }
    if (!error) return found;
  }
  if (error == std::errc::no_such_file_or_directory) fail("{} not found", quote(name));
  fail("{} cannot be opened: {}", quote(name), error.message());
}

bool PathResolver::still_holds(const SourceInfo::Reference& reference) const {
  try {
    return resolve(reference.name) == reference.found;
  } catch (const OutsideAssetRoot&) {
    return false;
  } catch (const Error&) {
    return reference.found.empty();
  }
}

bool PathResolver::allows(const fs::path& resolved) const {
  return std::ranges::mismatch(root_, resolved).in1 == root_.end();
}

}  // namespace diorama

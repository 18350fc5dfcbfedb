#include "formats/path_resolver.hpp"

#include <algorithm>
#include <string>
#include <vector>

#include <absl/strings/ascii.h>

#include "base/fail.hpp"
#include "formats/encoding.hpp"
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

std::string_view without_quotes(std::string_view name) {
  const bool is_quoted =
      name.size() > 2 && name.front() == name.back() && (name[0] == '"' || name[0] == '\'');
  return is_quoted ? name.substr(1, name.size() - 2) : name;
}

/// The paths that `name` may mean, the likeliest first.
std::vector<std::string> spellings(std::string_view name) {
  std::vector<std::string> result = {percent_decode(name)};
  if (result.front() != name) result.emplace_back(name);
  // The system would stop reading at a zero byte, and open another file than the one checked.
  std::erase_if(result, [](const std::string& path) { return path.find('\0') != path.npos; });
  return result;
}

bool lies_within(const fs::path& folder, const fs::path& resolved) {
  return std::ranges::mismatch(folder, resolved).in1 == folder.end();
}

}  // namespace

PathResolver::PathResolver(const fs::path& model, const fs::path& asset_root) {
  std::error_code error;
  folder_ = fs::weakly_canonical(fs::absolute(model).parent_path(), error);
  target_folder_ = fs::canonical(model, error).parent_path();
  if (error) target_folder_ = folder_;
  if (asset_root.empty()) return;
  root_ = fs::canonical(asset_root, error);
  if (!fs::is_directory(root_, error))
    fail(ErrorKind::usage, "the asset root {} is no folder", asset_root.string());
}

PathResolver::Found PathResolver::resolve(std::string_view name, const fs::path& named_in) const {
  constexpr size_t longest_name = 16384;
  if (name.size() > longest_name) fail("{} is too long for a file name", quote(name));
  const std::string_view path = without_file_scheme(without_quotes(name));
  if (names_a_host(path))
    fail(ErrorKind::unsupported, "{} is a network address, which is never fetched", quote(name));
  std::vector<fs::path> homes{folder_};
  if (!named_in.empty() && named_in.parent_path() != folder_)
    homes.insert(homes.begin(), named_in.parent_path());

  const std::vector<std::string> texts = spellings(path);
  std::error_code error = std::make_error_code(std::errc::no_such_file_or_directory);
  for (std::string text : texts) {
    if (auto found = confine(homes.front() / text, name, error)) return {*found};
    // A leading backslash is a root or a share of Windows, which only guessing can serve.
    if (text.starts_with('\\') || text.find('\\') == std::string::npos) continue;
    std::ranges::replace(text, '\\', '/');
    if (auto found = confine(homes.front() / text, name, error)) return {*found};
  }
  for (const std::string& text : texts) {
    const std::optional<fs::path> guess = guesser_.guess(text, homes);
    if (auto found = guess ? confine(*guess, name, error) : std::nullopt) return {*found, true};
  }
  const std::string shown = quote(utf8_or_western(name));
  if (error == std::errc::no_such_file_or_directory) fail("{} not found", shown);
  // A name that is too long, loops or leads through a file is the model's fault.
  const bool is_bad_name = error == std::errc::filename_too_long ||
                           error == std::errc::too_many_symbolic_link_levels ||
                           error == std::errc::not_a_directory;
  fail(is_bad_name ? ErrorKind::bad_input : kind_of_errno(error.value()), "{} cannot be opened: {}",
       shown, error.message());
}

std::optional<fs::path> PathResolver::confine(const fs::path& path, std::string_view name,
                                              std::error_code& error) const {
  const fs::path found = fs::canonical(path, error);
  // Judging a missing file by where it would be tells a model nothing about what lies outside.
  std::error_code ignored;
  if (!allows(error ? fs::weakly_canonical(path, ignored) : found)) {
    throw OutsideAssetRoot(
        fmt::format("{} lies outside the asset root {}", quote(name), root_.string()));
  }
  return error ? std::nullopt : std::optional(found);
}

bool PathResolver::still_holds(const SourceInfo::Reference& reference) const {
  try {
    return resolve(reference.name, reference.named_in).path == reference.found;
  } catch (const OutsideAssetRoot&) {
    return false;
  } catch (const Error&) {
    return reference.found.empty();
  }
}

bool PathResolver::allows(const fs::path& resolved) const { return lies_within(root_, resolved); }

bool PathResolver::is_beside_model(const fs::path& resolved) const {
  return lies_within(folder_, resolved) || lies_within(target_folder_, resolved);
}

}  // namespace diorama

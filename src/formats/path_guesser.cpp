#include "formats/path_guesser.hpp"

#include <algorithm>

#include <absl/strings/str_split.h>

#include "formats/encoding.hpp"
#include "formats/file_names.hpp"

namespace diorama {
namespace {

namespace fs = std::filesystem;

constexpr std::string_view texture_folders[] = {"textures", "texture", "tex",       "maps",
                                                "images",   "img",     "materials", "sourceimages"};

/// The folded parts of each thing that `name` may say. Backslashes are split only after decoding,
/// since in Asian code pages that byte can be half of a character.
std::vector<std::vector<std::string>> readings_of(const std::string& name) {
  std::vector<std::string> texts{utf8_or_western(name)};
  if (!is_utf8(name)) {
    for (const char* encoding : {"CP932", "GBK", "CP1251", "CP949", "BIG5", "CP1250", "CP850"}) {
      if (std::optional<std::string> text = decode_as(name, encoding)) texts.push_back(*text);
    }
  }
  std::vector<std::vector<std::string>> readings;
  for (const std::string& text : texts) {
    constexpr size_t most_parts = 16;
    std::vector<std::string> parts =
        absl::StrSplit(text, absl::ByAnyChar("/\\"), absl::SkipEmpty());
    std::erase(parts, ".");
    parts.erase(parts.begin(), parts.end() - std::min(parts.size(), most_parts));
    std::ranges::transform(parts, parts.begin(), fold_name);
    if (!parts.empty()) readings.push_back(std::move(parts));
  }
  return readings;
}

}  // namespace

std::optional<fs::path> PathGuesser::guess(const std::string& name,
                                           std::span<const fs::path> homes) const {
  const std::scoped_lock lock(mutex_);
  const std::vector<fs::path> folders = nearby_folders(homes);
  const std::vector<Parts> readings = readings_of(name);
  for (const Parts& parts : readings) {
    if (std::optional<fs::path> found = search(parts, folders)) return found;
  }
  for (Parts parts : readings) {
    const fs::path file = parts.back();
    if (!is_image_file_name(file)) continue;
    for (const std::string_view ending : image_endings) {
      parts.back() = fs::path(file).replace_extension(ending);
      if (std::optional<fs::path> found = search(parts, folders)) return found;
    }
  }
  return std::nullopt;
}

const PathGuesser::Listing& PathGuesser::list(const fs::path& folder) const {
  const auto [found, is_new] = listings_.try_emplace(folder);
  std::error_code error;
  if (!is_new || !may_enter_(fs::weakly_canonical(folder, error))) return found->second;
  for (fs::directory_iterator entry(folder, error), end; !error && entry != end;
       entry.increment(error)) {
    // Of names that fold alike the first in order wins, so the choice is the same on every disk.
    fs::path& known = found->second[fold_name(entry->path().filename().native())];
    if (known.empty() || entry->path() < known) known = entry->path();
  }
  return found->second;
}

std::vector<fs::path> PathGuesser::nearby_folders(std::span<const fs::path> homes) const {
  std::vector<fs::path> folders(homes.begin(), homes.end());
  const auto add_texture_folders = [&](const fs::path& parent) {
    const Listing& listing = list(parent);
    for (const std::string_view name : texture_folders) {
      const auto found = listing.find(std::string(name));
      if (found != listing.end()) folders.push_back(found->second);
    }
  };
  for (const fs::path& home : homes) {
    add_texture_folders(home);
    for (const auto& [name, path] : list(home)) {
      if (name.ends_with(".fbm")) folders.push_back(path);  // Where FBX tools unpack textures.
    }
  }
  for (const fs::path& home : homes) add_texture_folders(home.parent_path());
  return folders;
}

std::optional<fs::path> PathGuesser::walk(fs::path folder,
                                          std::span<const std::string> parts) const {
  for (const std::string& part : parts) {
    if (part == "..") {
      folder = folder.parent_path();
      continue;
    }
    const Listing& listing = list(folder);
    const auto found = listing.find(part);
    if (found == listing.end()) return std::nullopt;
    folder = found->second;
  }
  std::error_code ignored;
  return fs::is_regular_file(folder, ignored) ? std::optional(folder) : std::nullopt;
}

std::optional<fs::path> PathGuesser::search(std::span<const std::string> parts,
                                            std::span<const fs::path> folders) const {
  for (; !parts.empty(); parts = parts.subspan(1)) {
    for (const fs::path& folder : folders) {
      if (std::optional<fs::path> found = walk(folder, parts)) return found;
    }
  }
  return std::nullopt;
}

}  // namespace diorama

#include "output_names.hpp"

#include <set>

#include <fmt/core.h>

namespace diorama::cli {
namespace {

void check_distinct(const std::vector<std::filesystem::path>& files) {
  std::set<std::filesystem::path> places;
  for (const std::filesystem::path& file : files) {
    std::error_code ignored;
    const bool is_stream = is_other(status(file, ignored));
    if (file.empty() || is_stream) continue;
    const std::filesystem::path place = weakly_canonical(absolute(file), ignored);
    if (!places.insert(place.empty() ? file : place).second)
      throw Error(fmt::format("two outputs have the same name, {}", file.string()));
  }
}

}  // namespace

std::filesystem::path frame_path(const std::filesystem::path& pattern, uint32_t frame) {
  constexpr std::string_view opening = "{frame";
  constexpr uint32_t most_digits = 32;
  std::string path = pattern.string();
  for (size_t at = path.find(opening); at != std::string::npos; at = path.find(opening, at + 1)) {
    const size_t end = path.find('}', at);
    const size_t after = at + opening.size();
    if (end == std::string::npos || (end != after && path[after] != ':')) continue;
    const uint32_t digits = end == after ? 1 : parse_index(path.substr(after + 1, end - after - 1));
    path.replace(at, end + 1 - at, fmt::format("{:0{}}", frame, std::min(digits, most_digits)));
  }
  return path;
}

Playback playback_for(const RenderRequest& request) {
  const AnimationFlags& flags = request.draw.animation;
  const Outputs& outputs = request.outputs;
  const std::vector<std::filesystem::path> files = files_of_frame(outputs, 0);
  std::vector<std::filesystem::path> all = files_at_risk(outputs, 0);
  all.push_back(request.draw.stats_file);
  check_distinct(all);
  std::set<std::filesystem::path> distinct(files.begin(), files.end());
  const std::vector<std::filesystem::path> later = files_of_frame(outputs, 1);
  distinct.insert(later.begin(), later.end());
  if (distinct.size() == 2 * files.size()) return Playback::sequence;
  if (distinct.size() > files.size())
    throw Error("all outputs need {frame} in their names, or none");

  const bool moves = flags.turntable > 0 || flags.frame_rate || (flags.index && !flags.time);
  if (moves && image_file_type(outputs.color) == ImageFileType::webp) {
    if (files.size() == 1 && outputs.reference.empty()) return Playback::loop;
    throw Error(
        "an animated WebP can have no other output or reference; use {frame:4} in the names");
  }
  if (flags.turntable > 0)
    throw Error("--turntable needs an output that ends in .webp, or has {frame:4} in its name");
  return Playback::still;
}

std::vector<std::filesystem::path> files_of_frame(const Outputs& outputs, uint32_t frame) {
  std::vector<std::filesystem::path> files;
  for (const std::filesystem::path& pattern :
       {outputs.color, outputs.depths, outputs.normals, outputs.ids, names_file(outputs.ids),
        outputs.camera}) {
    if (!pattern.empty()) files.push_back(frame_path(pattern, frame));
  }
  return files;
}

std::vector<std::filesystem::path> files_at_risk(const Outputs& outputs, uint32_t frame) {
  std::vector<std::filesystem::path> files = files_of_frame(outputs, frame);
  if (!outputs.reference.empty()) files.push_back(difference_file(outputs, frame));
  return files;
}

std::filesystem::path names_file(std::filesystem::path ids) {
  return ids.empty() ? ids : ids.replace_extension(".json");
}

std::filesystem::path difference_file(const Outputs& outputs, uint32_t frame) {
  return frame_path(outputs.color == "-" ? "picture" : outputs.color, frame)
      .replace_extension(".diff.png");
}

void add_references(InputFiles& inputs, const Outputs& outputs, uint32_t frame_count) {
  if (outputs.reference.empty()) return;
  for (uint32_t frame = 0;; ++frame) {
    const std::filesystem::path reference = frame_path(outputs.reference, frame);
    std::error_code ignored;
    if (frame >= frame_count && !exists(reference, ignored)) return;
    inputs.add(reference, "a reference");
    if (reference == outputs.reference) return;
  }
}

}  // namespace diorama::cli

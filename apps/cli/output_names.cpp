#include "output_names.hpp"

#include <set>

#include <fmt/core.h>

#include "camera_formats.hpp"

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
  for (const std::filesystem::path& file : files_of_run(outputs)) {
    if (frame_path(file, 0) != file)
      throw Error(
          fmt::format("'{}' describes all frames, so it can have no {{frame}}", file.string()));
    all.push_back(file);
  }
  check_distinct(all);
  std::set<std::filesystem::path> distinct(files.begin(), files.end());
  const std::vector<std::filesystem::path> later = files_of_frame(outputs, 1);
  distinct.insert(later.begin(), later.end());
  if (distinct.size() == 2 * files.size()) return Playback::sequence;
  if (distinct.size() > files.size())
    throw Error("all outputs need {frame} in their names, or none");

  const CameraFlags& camera = request.draw.camera;
  const bool has_views = camera.spread.count > 1 || camera.listed.size() > 1;
  const bool moves =
      has_views || flags.turntable > 0 || flags.frame_rate || (flags.index && !flags.time);
  if (moves && image_file_type(outputs.color) == ImageFileType::webp) {
    if (files.size() == 1 && outputs.reference.empty() && !needs_all_frames(outputs))
      return Playback::loop;
    throw Error(
        "an animated WebP can have no other output or reference; use {frame:4} in the names");
  }
  if (flags.turntable > 0 || has_views) {
    const char* const views = camera.listed.empty() ? "--views" : "--cameras";
    throw Error(fmt::format("{} needs an output that ends in .webp, or has {{frame:4}} in its name",
                            has_views ? views : "--turntable"));
  }
  return Playback::still;
}

std::vector<std::filesystem::path> files_of_frame(const Outputs& outputs, uint32_t frame) {
  std::vector<std::filesystem::path> files{outputs.color};
  for (size_t i = 0; i < outputs.labels.size(); ++i) {
    files.push_back(outputs.labels[i]);
    if (const auto label = static_cast<Label>(i);
        label == Label::ids || label == Label::material_ids)
      files.push_back(names_file(outputs.labels[i]));
  }
  files.insert(files.end(), {outputs.depth_png, outputs.camera});
  std::erase(files, "");
  for (std::filesystem::path& file : files) file = frame_path(file, frame);
  return files;
}

std::vector<std::filesystem::path> files_of_run(const Outputs& outputs) {
  std::vector<std::filesystem::path> files{outputs.transforms, outputs.coco};
  std::erase(files, "");
  for (const char* name : colmap_file_names) {
    if (!outputs.colmap.empty()) files.push_back(outputs.colmap / name);
  }
  return files;
}

std::vector<std::filesystem::path*> patterns_of(Outputs& outputs) {
  std::vector patterns{&outputs.color,      &outputs.depth_png, &outputs.camera,
                       &outputs.transforms, &outputs.colmap,    &outputs.coco};
  for (std::filesystem::path& label : outputs.labels) patterns.push_back(&label);
  return patterns;
}

bool needs_all_frames(const Outputs& outputs) {
  return !outputs.label(Label::flow).empty() || !files_of_run(outputs).empty();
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

#include "picture_output.hpp"

#include <fstream>
#include <set>

#include <fmt/core.h>
#include <unistd.h>

#include "json.hpp"

namespace diorama::cli {
namespace {

std::filesystem::path names_file(std::filesystem::path ids) {
  return ids.empty() ? ids : ids.replace_extension(".json");
}

/// Of the nodes in the picture.
std::string names_json(const Scene& scene, const PixelData& data) {
  std::vector<bool> is_seen(scene.nodes.slot_count() + 1);
  for (const uint32_t id : data.ids) is_seen.at(id) = true;
  nlohmann::json names = nlohmann::json::object();
  for (const NodeId node : scene.nodes.ids()) {
    if (is_seen[node.slot + 1]) names[std::to_string(node.slot + 1)] = scene.nodes[node].name;
  }
  return names.dump(2, ' ', false, nlohmann::json::error_handler_t::replace) + "\n";
}

template <glm::length_t Size>
Json matrix_rows(const glm::mat<Size, Size, double>& matrix) {
  Json rows;
  for (glm::length_t cell = 0; cell < Size * Size; ++cell)
    rows[cell / Size].push_back(matrix[cell % Size][cell / Size]);
  return rows;
}

std::string camera_json(const View& view, const Image& image) {
  const Calibration calibration = calibrate(view, {image.width, image.height});
  return to_text(
      {{"width", image.width},
       {"height", image.height},
       {"projection",
        view.camera.projection == Projection::perspective ? "perspective" : "orthographic"},
       {"intrinsics", matrix_rows(calibration.intrinsics)},
       {"camera_from_world", matrix_rows(calibration.camera_from_world)},
       {"world_from_camera", matrix_rows(calibration.world_from_camera)}});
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
  std::set<std::filesystem::path> distinct(files.begin(), files.end());
  if (distinct.size() < files.size()) throw Error("two outputs have the same name");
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

void write_text(const std::filesystem::path& path, std::string_view text) {
  const std::filesystem::path pending = fmt::format("{}.{}.tmp", path.string(), getpid());
  if (std::ofstream file(pending);
      file << text << std::flush && std::rename(pending.c_str(), path.c_str()) == 0)
    return;
  const std::string cause = std::generic_category().message(errno);
  std::remove(pending.c_str());
  throw Error(fmt::format("{}: cannot write: {}", path.string(), cause));
}

PictureOutput::PictureOutput(Outputs outputs, Playback playback, double frame_rate,
                             Console& console)
    : outputs_(std::move(outputs)), console_(console) {
  if (playback == Playback::loop) animation_.emplace(frame_rate);
}

void PictureOutput::prepare(Shot& shot) const {
  if (image_file_type(outputs_.color) == ImageFileType::exr) shot.format = PixelFormat::rgba32f;
  shot.with_data = !outputs_.depths.empty() || !outputs_.normals.empty() || !outputs_.ids.empty();
}

void PictureOutput::add(uint32_t frame, const Picture& picture, const Scene& scene,
                        const View& view) {
  const std::string names = outputs_.ids.empty() ? "" : names_json(scene, picture.data);
  if (writing_.valid()) writing_.get();
  writing_ =
      std::async(std::launch::async, &PictureOutput::write, this, frame, picture, names, view);
}

void PictureOutput::write(uint32_t frame, const Picture& picture, const std::string& names,
                          const View& view) {
  const auto path = [&](const std::filesystem::path& pattern) {
    return frame_path(pattern, frame);
  };
  if (!outputs_.reference.empty()) compare(frame, picture.image);
  if (!outputs_.depths.empty()) write_depths(picture.data, path(outputs_.depths));
  if (!outputs_.normals.empty()) write_normals(picture.data, path(outputs_.normals));
  if (!outputs_.ids.empty()) {
    write_ids(picture.data, path(outputs_.ids));
    write_text(path(names_file(outputs_.ids)), names);
  }
  if (!outputs_.camera.empty()) write_text(path(outputs_.camera), camera_json(view, picture.image));
  if (animation_) {
    animation_->add(picture.image);
  } else if (outputs_.color == "-") {
    const Bytes png = encode_image(picture.image, ImageFileType::png);
    console_.result({reinterpret_cast<const char*>(png.data()), png.size()});
  } else {
    write_image(picture.image, path(outputs_.color));
  }
}

void PictureOutput::compare(uint32_t frame, const Image& image) {
  const std::filesystem::path reference = frame_path(outputs_.reference, frame);
  std::string fault;
  try {
    const ImageDifference difference = compare_images(image, read_image(reference));
    if (difference.rms <= outputs_.threshold) return;
    const std::filesystem::path path =
        frame_path(outputs_.color == "-" ? "picture" : outputs_.color, frame)
            .replace_extension(".diff.png");
    write_image(difference.picture, path);
    fault = fmt::format("it differs by {:.2f} levels, and {:g} are allowed; see {}", difference.rms,
                        outputs_.threshold, path.string());
  } catch (const Error& error) {
    fault = error.what();
  }
  if (mismatch_.empty())
    mismatch_ = fmt::format("the picture does not match {}: {}", reference.string(), fault);
}

void PictureOutput::finish() {
  if (writing_.valid()) writing_.get();
  if (animation_) animation_->write(outputs_.color);
  if (!mismatch_.empty()) throw Error(mismatch_);
}

}  // namespace diorama::cli

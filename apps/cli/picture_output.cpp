#include "picture_output.hpp"

#include <fmt/core.h>

#include "json.hpp"

namespace diorama::cli {
namespace {

/// Of the nodes in the picture.
std::string names_json(const Scene& scene, const PixelData& data) {
  std::vector<bool> is_seen(scene.nodes.slot_count() + 1);
  for (const uint32_t id : data.ids) is_seen.at(id) = true;
  nlohmann::json names = nlohmann::json::object();
  for (const NodeId node : scene.nodes.ids()) {
    if (is_seen[node.slot + 1]) names[std::to_string(node.slot + 1)] = scene.nodes[node].name;
  }
  return to_text(names);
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
    console_.write(path(names_file(outputs_.ids)), names);
  }
  if (!outputs_.camera.empty())
    console_.write(path(outputs_.camera), camera_json(view, picture.image));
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
    const std::filesystem::path path = difference_file(outputs_, frame);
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

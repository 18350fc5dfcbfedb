#include "picture_output.hpp"

#include <fmt/core.h>

namespace diorama::cli {
namespace {

/// Of the rows whose ids are in the picture.
template <class Rows>
std::string names_json(const Rows& rows, const SharedArray<uint32_t>& ids) {
  std::vector<uint8_t> is_seen(rows.slot_count() + 1);
  for (const uint32_t id : ids.span()) is_seen.at(id) = 1;
  nlohmann::json names = nlohmann::json::object();
  for (const auto row : rows.ids()) {
    if (is_seen[row.slot + 1] != 0) names[std::to_string(row.slot + 1)] = rows[row].name;
  }
  return to_text(names);
}

}  // namespace

PictureOutput::PictureOutput(Outputs outputs, Playback playback, double frame_rate,
                             const std::optional<Normalization>& normalization, Console& console)
    : outputs_(std::move(outputs)), normalization_(normalization), console_(console) {
  if (playback == Playback::loop) animation_.emplace(frame_rate);
}

void PictureOutput::prepare(Shot& shot) const {
  if (image_file_type(outputs_.color) == ImageFileType::exr) shot.format = PixelFormat::rgba32f;
  shot.with_data = !outputs_.depth_png.empty();
  for (size_t i = 0; i < outputs_.labels.size(); ++i) {
    if (!outputs_.labels[i].empty()) shot.labels.push_back(static_cast<Label>(i));
  }
  index_.prepare(shot);
}

void PictureOutput::add(uint32_t frame, const Picture& picture, const Scene& scene,
                        const CameraList::Entry& camera) {
  index_.add(picture, scene, camera);
  Job job{frame, picture};
  if (const std::filesystem::path& ids = outputs_.label(Label::ids); !ids.empty())
    job.texts.emplace_back(names_file(ids), names_json(scene.nodes, picture.data.ids));
  if (const std::filesystem::path& ids = outputs_.label(Label::material_ids); !ids.empty())
    job.texts.emplace_back(names_file(ids), names_json(scene.materials, picture.data.material_ids));
  if (!outputs_.camera.empty()) {
    Json json = camera_json(camera);
    if (normalization_) json["normalization"] = describe(*normalization_);
    job.texts.emplace_back(outputs_.camera, to_text(json));
  }
  // Several at once hide the time that each file takes to reach the disk.
  constexpr size_t most_waiting_bytes = 16 << 20;
  wait_until(animation_ ? 0
                        : std::min<size_t>(most_waiting_bytes / picture.image.pixels.size(), 3));
  writing_.push_back(std::async(std::launch::async, &PictureOutput::write, this, std::move(job)));
}

void PictureOutput::wait_until(size_t most_writing) {
  while (writing_.size() > most_writing) {
    std::future<Outcome> oldest = std::move(writing_.front());
    writing_.pop_front();
    const Outcome one = oldest.get();
    if (outcome_.mismatch.empty()) outcome_.mismatch = one.mismatch;
    outcome_.unfit_depths += one.unfit_depths;
  }
}

PictureOutput::Outcome PictureOutput::write(const Job& job) {
  const Picture& picture = job.picture;
  const auto path = [&](const std::filesystem::path& pattern) {
    return frame_path(pattern, job.frame);
  };
  Outcome outcome;
  if (!outputs_.reference.empty()) outcome.mismatch = compare(job.frame, picture.image);
  for (size_t i = 0; i < outputs_.labels.size(); ++i) {
    if (!outputs_.labels[i].empty())
      write_label(picture.data, static_cast<Label>(i), path(outputs_.labels[i]));
  }
  if (!outputs_.depth_png.empty())
    outcome.unfit_depths =
        write_depth_png(picture.data, path(outputs_.depth_png), outputs_.depth_scale);
  for (const auto& [pattern, text] : job.texts) console_.write(path(pattern), text);
  if (animation_) {
    animation_->add(picture.image);
  } else if (outputs_.color == "-") {
    const Bytes png = encode_image(picture.image, ImageFileType::png);
    console_.result({reinterpret_cast<const char*>(png.data()), png.size()});
  } else {
    write_image(picture.image, path(outputs_.color));
  }
  return outcome;
}

/// Returns what is wrong, if anything.
std::string PictureOutput::compare(uint32_t frame, const Image& image) const {
  const std::filesystem::path reference = frame_path(outputs_.reference, frame);
  std::string fault;
  try {
    const ImageDifference difference = compare_images(image, read_image(reference));
    if (difference.rms <= outputs_.threshold) return {};
    const std::filesystem::path path = difference_file(outputs_, frame);
    write_image(difference.picture, path);
    fault = fmt::format("it differs by {:.2f} levels, and {:g} are allowed; see {}", difference.rms,
                        outputs_.threshold, path.string());
  } catch (const Error& error) {
    fault = error.what();
  }
  return fmt::format("the picture does not match {}: {}", reference.string(), fault);
}

std::vector<std::string> PictureOutput::finish() {
  wait_until(0);
  if (animation_) animation_->write(outputs_.color);
  index_.write(normalization_, console_);
  if (!outcome_.mismatch.empty()) throw Error(outcome_.mismatch);
  if (outcome_.unfit_depths == 0) return {};
  return {fmt::format("{}: {} depths lie outside {:g} to {:g} and became 0; change --depth-scale",
                      outputs_.depth_png.string(), outcome_.unfit_depths, 1 / outputs_.depth_scale,
                      UINT16_MAX / outputs_.depth_scale)};
}

}  // namespace diorama::cli

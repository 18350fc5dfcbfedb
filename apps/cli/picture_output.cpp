#include "picture_output.hpp"

#include <fmt/core.h>

#include "values.hpp"

namespace diorama::cli {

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
  if (frame_path(request.output, 0) != request.output) return Playback::sequence;
  const bool moves = flags.turntable > 0 || flags.frame_rate || (flags.index && !flags.time);
  if (moves && image_file_type(request.output) == ImageFileType::webp) return Playback::loop;
  if (flags.turntable > 0)
    throw Error("--turntable needs an output that ends in .webp, or has {frame:4} in its name");
  return Playback::still;
}

PictureOutput::PictureOutput(std::filesystem::path output, Playback playback, double frame_rate,
                             Console& console)
    : output_(std::move(output)), console_(console) {
  if (playback == Playback::loop) animation_.emplace(frame_rate);
}

void PictureOutput::add(const Image& image) {
  if (writing_.valid()) writing_.get();
  writing_ = std::async(std::launch::async, &PictureOutput::write, this, image, count_++);
}

void PictureOutput::write(const Image& image, uint32_t frame) {
  if (animation_) {
    animation_->add(image);
  } else if (output_ == "-") {
    const Bytes png = encode_image(image, ImageFileType::png);
    console_.result({reinterpret_cast<const char*>(png.data()), png.size()});
  } else {
    write_image(image, frame_path(output_, frame));
  }
}

void PictureOutput::finish() {
  if (writing_.valid()) writing_.get();
  if (animation_) animation_->write(output_);
  console_.detail(count_ == 1 ? "wrote " + frame_path(output_, 0).string()
                              : fmt::format("wrote {} frames to {}", count_, output_.string()));
}

}  // namespace diorama::cli

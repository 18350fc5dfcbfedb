#pragma once

#include <future>

#include "console.hpp"
#include "timeline.hpp"

namespace diorama::cli {

/// `pattern` with `frame` in place of each {frame} or {frame:DIGITS}.
std::filesystem::path frame_path(const std::filesystem::path& pattern, uint32_t frame);

/// What the name of the output and the flags ask for. Throws `Error` if they disagree.
Playback playback_for(const RenderRequest& request);

/// Encodes and writes the pictures of a run, each while the next is drawn.
class PictureOutput {
 public:
  PictureOutput(std::filesystem::path output, Playback playback, double frame_rate,
                Console& console);

  /// These throw `Error` if an earlier picture could not be written.
  void add(const Image& image);
  void finish();

 private:
  void write(const Image& image, uint32_t frame);

  std::filesystem::path output_;
  Console& console_;
  std::optional<AnimatedImage> animation_;
  uint32_t count_ = 0;
  std::future<void> writing_;  // Last, so that it ends before what it uses.
};

}  // namespace diorama::cli

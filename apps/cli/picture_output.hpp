#pragma once

#include <future>

#include "console.hpp"
#include "output_names.hpp"

namespace diorama::cli {

/// Encodes and writes the pictures of one scene, each while the next is drawn.
class PictureOutput {
 public:
  PictureOutput(Outputs outputs, Playback playback, double frame_rate, Console& console);

  /// Makes the shot draw what the outputs need.
  void prepare(Shot& shot) const;

  /// These throw `Error` if an earlier picture could not be written.
  void add(uint32_t frame, const Picture& picture, const Scene& scene, const View& view);
  /// Also if one strayed from its reference.
  void finish();

 private:
  void write(uint32_t frame, const Picture& picture, const std::string& names, const View& view);
  void compare(uint32_t frame, const Image& image);

  Outputs outputs_;
  Console& console_;
  std::optional<AnimatedImage> animation_;
  std::string mismatch_;
  std::future<void> writing_;  // Last, so that it ends before what it uses.
};

}  // namespace diorama::cli

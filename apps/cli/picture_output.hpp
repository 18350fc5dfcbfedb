#pragma once

#include <future>

#include "console.hpp"
#include "timeline.hpp"

namespace diorama::cli {

/// `pattern` with `frame` in place of each {frame} or {frame:DIGITS}.
std::filesystem::path frame_path(const std::filesystem::path& pattern, uint32_t frame);

/// What the names of the outputs and the flags ask for. Throws `Error` if they disagree.
Playback playback_for(const RenderRequest& request);

/// Those that one frame is written to.
std::vector<std::filesystem::path> files_of_frame(const Outputs& outputs, uint32_t frame);

/// Writes through a second name, so that a kill leaves no half file. Throws `Error`.
void write_text(const std::filesystem::path& path, std::string_view text);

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

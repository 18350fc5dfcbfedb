#pragma once

#include <deque>
#include <future>

#include "output_names.hpp"
#include "run_index.hpp"

namespace diorama::cli {

/// Encodes and writes the pictures of one scene, each while the next ones are drawn.
class PictureOutput {
 public:
  PictureOutput(Outputs outputs, Playback playback, double frame_rate,
                const std::optional<Normalization>& normalization, Console& console);

  /// Makes the shot draw what the outputs need.
  void prepare(Shot& shot) const;

  /// These throw `Error` if an earlier picture could not be written.
  void add(uint32_t frame, const Picture& picture, const Scene& scene,
           const CameraList::Entry& camera);
  /// Also if one strayed from its reference. Returns warnings.
  std::vector<std::string> finish();

 private:
  /// One frame on its way to the disk.
  struct Job {
    uint32_t frame = 0;
    Picture picture;
    std::vector<std::pair<std::filesystem::path, std::string>> texts;
  };
  struct Outcome {
    std::string mismatch;
    size_t unfit_depths = 0;
  };

  Outcome write(const Job& job);
  std::string compare(uint32_t frame, const Image& image) const;
  void wait_until(size_t most_writing);

  Outputs outputs_;
  std::optional<Normalization> normalization_;
  Console& console_;
  RunIndex index_{outputs_};
  std::optional<AnimatedImage> animation_;
  Outcome outcome_;
  std::deque<std::future<Outcome>> writing_;  // Last, so that they end before what they use.
};

}  // namespace diorama::cli

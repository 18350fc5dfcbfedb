#pragma once

#include <string>
#include <vector>

#include "stage.hpp"

namespace diorama::cli {

/// The counts and times of one run of `render` or `bench`.
class RunReport {
 public:
  explicit RunReport(const Stage& stage);

  /// The first frame also decodes, uploads and compiles, so it counts only if it is alone.
  void add_frame(double milliseconds, FrameStats stats);

  std::string json() const;
  std::string text() const;

 private:
  struct Frame {
    double milliseconds;
    FrameStats stats;
  };

  std::span<const Frame> timed_frames() const;
  double median_frame_time() const;
  std::vector<PassTime> median_pass_times() const;

  std::string device_;
  uint32_t width_;
  uint32_t height_;
  double load_milliseconds_;
  std::optional<Normalization> normalization_;
  std::vector<Frame> frames_;
};

}  // namespace diorama::cli

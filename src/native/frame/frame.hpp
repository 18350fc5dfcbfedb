#pragma once

#include <chrono>

#include "base/parallel.hpp"
#include "native/frame/kernels.hpp"
#include "plan/back_end.hpp"
#include "plan/frame/lasting.hpp"

namespace diorama::render::native {

/// What the passes of one frame share.
struct Frame {
  const Plan& plan;
  const Kernels& kernels;
  const HostGeometries& geometries;
  const HostTextures& textures;
  const EnvironmentMaps& environment;
  Lasting& lasting;

  // What the frame reports.
  FrameStats& stats;
  std::span<float> texture_demand;
};

/// Adds its own lifetime to the time of a pass.
class PassTimer {
 public:
  PassTimer(const Frame& frame, std::string_view name, bool counts = true)
      : passes_(frame.stats.passes), name_(name), counts_(counts) {}
  ~PassTimer() {
    if (!counts_) return;
    const std::chrono::duration<double, std::milli> time = Clock::now() - start_;
    add_pass_time(passes_, name_, time.count());
  }
  PassTimer(const PassTimer&) = delete;
  PassTimer& operator=(const PassTimer&) = delete;

 private:
  using Clock = std::chrono::steady_clock;

  std::vector<PassTime>& passes_;
  std::string_view name_;
  bool counts_;
  Clock::time_point start_ = Clock::now();
};

/// Calls `work` with each row, on all cores.
inline void for_each_row(uint32_t height, absl::FunctionRef<void(uint32_t)> work) {
  constexpr size_t rows_per_task = 4;
  parallel_chunks(height, rows_per_task, [&](size_t begin, size_t end) {
    for (size_t y = begin; y < end; ++y) work(static_cast<uint32_t>(y));
  });
}

}  // namespace diorama::render::native

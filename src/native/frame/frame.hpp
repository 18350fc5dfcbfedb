#pragma once

#include "base/parallel.hpp"
#include "native/frame/kernels.hpp"
#include "native/scene/pass_timer.hpp"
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

  PassTimer time(std::string_view pass, bool counts = true) const {
    return {stats.passes, pass, counts};
  }
};

/// Calls `work` with each row, on all cores.
inline void for_each_row(uint32_t height, absl::FunctionRef<void(uint32_t)> work) {
  constexpr size_t rows_per_task = 4;
  parallel_chunks(height, rows_per_task, [&](size_t begin, size_t end) {
    for (size_t y = begin; y < end; ++y) work(static_cast<uint32_t>(y));
  });
}

}  // namespace diorama::render::native

#pragma once

#include "native/frame/frame.hpp"

namespace diorama::render::native {

struct DrawnFrame {
  Image image;  ///< It may be empty unless the plan wants it.
  std::optional<float> adapted_stops;
};

/// Runs the passes of one frame.
DrawnFrame draw_frame(const Frame& frame);

}  // namespace diorama::render::native

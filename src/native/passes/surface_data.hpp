#pragma once

#include "native/frame/frame.hpp"

namespace diorama::render::native {

/// The data that the plan wants. With `has_picture`, the frame's picture has been drawn, and serves
/// for it if it can.
PixelData find_surface_data(const Frame& frame, bool has_picture);

}  // namespace diorama::render::native

#pragma once

#include "diorama/image.hpp"

namespace diorama::render {

/// The built-in environment: a grey photographer's studio with soft lamps, equirectangular.
Image make_studio();

}  // namespace diorama::render

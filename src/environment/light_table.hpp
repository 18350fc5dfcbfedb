#pragma once

#include <vector>

#include "diorama/image.hpp"

namespace diorama::render {

/// The chances with which rays aim at each cell of an environment, as lighting_data.h lays out.
/// They follow the light that stands above its mean, since other rays find the rest; none is 0.
/// `environment` is equirectangular, `rgba32f`, finite and not negative.
std::vector<float> make_light_table(const Image& environment);

}  // namespace diorama::render

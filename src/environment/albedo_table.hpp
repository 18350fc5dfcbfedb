#pragma once

#include <vector>

#include <glm/vec2.hpp>
#include <glm/vec4.hpp>

namespace diorama::render {

/// The light that a GGX surface reflects after one bounce, for a view at `cosine` to its normal,
/// is `f0 * x + f90 * y` under Schlick's Fresnel term. Masking is height-correlated Smith.
glm::vec2 ggx_albedo(float cosine, float roughness);

/// The share of uniform light that white sheen scatters to a viewer at this cosine.
float sheen_albedo(float cosine, float roughness);

/// `ggx_albedo` in red and green, as lighting_data.h lays out.
std::vector<glm::vec4> make_albedo_table();

}  // namespace diorama::render

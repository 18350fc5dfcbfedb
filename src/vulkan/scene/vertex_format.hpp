#pragma once

#include <span>

#include "diorama/mesh.hpp"
#include "shading/scene_data.h"

namespace diorama::render::vulkan {

/// Fills `out` with the vertices from `first` on, with `origin` taken from their positions.
void pack_vertices(const Primitive& primitive, const VertexLayout& layout, const glm::vec3& origin,
                   size_t first, std::span<uint32_t> out);

}  // namespace diorama::render::vulkan

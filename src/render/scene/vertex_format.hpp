#pragma once

#include <span>

#include "diorama/mesh.hpp"
#include "gpu/pipeline_desc.hpp"

namespace diorama::render {

/// Both layouts live in one buffer, each primitive at a multiple of its own stride.
enum class VertexLayout : uint8_t {
  basic,     ///< Position, normal, tangent and one set of texture coordinates.
  extended,  ///< Also the second set and a colour.
};

uint32_t vertex_stride(VertexLayout layout);

/// The vertex stream and the instance stream, as surface.vert reads them.
std::vector<gpu::VertexStream> vertex_streams(VertexLayout layout);

/// Fills `out` with the vertices from `first` on, with `origin` taken from their positions.
void pack_vertices(const Primitive& primitive, VertexLayout layout, const glm::vec3& origin,
                   size_t first, std::span<std::byte> out);

}  // namespace diorama::render

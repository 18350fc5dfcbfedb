#pragma once

#include "formats/fbx/document.hpp"

namespace diorama::fbx {

/// The names of the two sets of texture coordinates that a material reads. An empty one is any.
using UvSets = std::array<std::string_view, 2>;

/// The faces or lines of one material slot.
struct Part {
  uint32_t slot = 0;
  Primitive primitive;
  BulkVector<uint32_t> points;  ///< The control point of each vertex.
};

struct Geometry {
  std::vector<Part> parts;
  size_t point_count = 0;
};

/// Whether the object holds polygons or lines. In version 6 a model may do so itself.
bool has_geometry(const Object& object);

/// Welds the corners and cuts the polygons into triangles, with `transform` applied. `slots` has an
/// entry for each of the model's materials, and at least one.
Geometry read_geometry(const Object& object, const Affine& transform, std::span<const UvSets> slots,
                       LoadContext& context);

}  // namespace diorama::fbx

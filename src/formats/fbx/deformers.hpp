#pragma once

#include "formats/fbx/geometry.hpp"
#include "formats/fbx/moment.hpp"

namespace diorama::fbx {

/// The joints that the bindings of a geometry count.
struct Joints {
  std::vector<const Object*> models;  ///< Some may be null.
  std::vector<glm::mat4> inverse_binds;
};

/// Gives the parts their bindings, if `owner` has a skin.
Joints bind_to_skin(const Object& owner, Geometry& geometry, LoadContext& context);

/// A slider that morphs a mesh through one or more shapes, each of which becomes a morph target.
struct ShapeKey {
  const Object* owner;  ///< It has the slider's value, in per cent, as `property`.
  std::string_view property;
  std::vector<const Record*> shapes;
  std::vector<double> full_at;  ///< The value at which each shape is whole, rising.
};

std::vector<ShapeKey> find_shape_keys(const Object& owner, Budget& budget);

/// `linear` is what was applied to the geometry's points.
void add_morph_targets(std::span<const ShapeKey> keys, const glm::mat3& linear, Geometry& geometry,
                       Budget& budget);

/// One for each of those targets.
std::vector<float> morph_weights(std::span<const ShapeKey> keys, const Moment& moment);

}  // namespace diorama::fbx

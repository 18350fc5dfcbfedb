#pragma once

#include <array>
#include <cstddef>
#include <cstdint>
#include <memory>
#include <string>
#include <vector>

#include "diorama/id.hpp"
#include "diorama/material.hpp"
#include "diorama/math.hpp"
#include "diorama/shared_array.hpp"
#include "diorama/structured_binding.hpp"

#pragma GCC visibility push(default)
namespace diorama {

/// Each value is the number of indices that one element takes.
enum class Topology : uint8_t { points = 1, lines = 2, triangles = 3 };

/// The material that a primitive takes under one of `Scene::variants`.
struct VariantMaterial {
  uint32_t variant = 0;  ///< Its place in that list.
  MaterialId material;

  friend bool operator==(const VariantMaterial&, const VariantMaterial&) = default;
};

/// The clusters and levels of detail that `bake` adds to a primitive. They are ignored once any of
/// its arrays is replaced, and take no part in comparisons.
struct BakedDetail {
  struct Contents;
  std::shared_ptr<const Contents> contents;

  friend bool operator==(const BakedDetail& /*a*/, const BakedDetail& /*b*/) { return true; }
};

/// Ties each vertex to four of a `Skin`'s joints. A vertex's positive weights, over all of a
/// primitive's bindings, are scaled to sum to 1.
struct JointBinding {
  SharedArray<glm::uvec4> joints;  ///< Places in `Skin::joints`.
  SharedArray<glm::vec4> weights;  ///< Not negative.

  friend bool operator==(const JointBinding&, const JointBinding&) = default;
};

/// What is added to each vertex at a weight of 1. Each array may be empty.
struct MorphTarget {
  SharedArray<glm::vec3> positions;
  SharedArray<glm::vec3> normals;
  SharedArray<glm::vec3> tangents;
  SharedArray<glm::vec4> colors;

  friend bool operator==(const MorphTarget&, const MorphTarget&) = default;
};
template <>
struct Binding<MorphTarget>
    : Members<&MorphTarget::positions, &MorphTarget::normals, &MorphTarget::tangents> {};

/// Makes each point of a primitive a 3D Gaussian splat, as KHR_gaussian_splatting does. Splats
/// bring their own light, so the primitive's material and other attributes do not count. It has no
/// indices.
struct Splats {
  /// The standard deviation along each of a splat's axes, in the mesh's units. Empty means no
  /// splats.
  SharedArray<glm::vec3> scales;
  SharedArray<glm::vec4> rotations;  ///< Unit quaternions, as x, y, z, w.
  /// The mean colour over all directions, which may lie beyond 0 to 1, and the opacity.
  SharedArray<glm::vec4> colors;
  /// What the direction of view adds to that: 0, 3, 8 or 15 spherical harmonics from degree 1 on.
  std::vector<SharedArray<glm::vec3>> harmonics;
  bool is_linear = false;       ///< Otherwise colours are sRGB-encoded, and are blended so.
  bool is_antialiased = false;  ///< They were trained to fade as they shrink below a pixel.

  bool empty() const { return scales.empty(); }

  friend bool operator==(const Splats&, const Splats&) = default;
};

/// Geometry with one material. Each attribute but `positions` may be empty; one that is not has
/// an element for every position. Front faces wind counter-clockwise.
struct Primitive {
  Topology topology = Topology::triangles;
  /// In the mesh's units, which a node without scale makes metres.
  SharedArray<glm::vec3> positions;
  /// Unit vectors. Without them, triangles are flat-shaded, and points and lines are unlit.
  SharedArray<glm::vec3> normals;
  /// Unit vectors, with the bitangent's sign as `w`. The renderer generates tangents where a normal
  /// map lacks them.
  SharedArray<glm::vec4> tangents;
  std::array<SharedArray<glm::vec2>, 2> uvs;  ///< (0, 0) is a texture's top left corner.
  /// Linear, from 0 to 1; they multiply the base colour.
  SharedArray<glm::vec4> colors;
  SharedArray<uint32_t> indices;  ///< Empty means every vertex in order.
  MaterialId material;            ///< Null or erased means a default `Material`.
  std::vector<VariantMaterial> variants;
  Metadata metadata;
  std::vector<JointBinding> bindings;
  std::vector<MorphTarget> targets;
  BakedDetail detail;
  Splats splats;

  bool can_deform() const { return !bindings.empty() || !targets.empty(); }
  size_t index_count() const { return indices.empty() ? positions.size() : indices.size(); }
  size_t triangle_count() const { return topology == Topology::triangles ? index_count() / 3 : 0; }

  friend bool operator==(const Primitive&, const Primitive&) = default;
};

struct Mesh {
  std::string name;
  std::vector<Primitive> primitives;
  Metadata metadata;
  std::vector<float> weights;  ///< Of its morph targets, for nodes that have none of their own.

  friend bool operator==(const Mesh&, const Mesh&) = default;
};
using MeshId = Id<Mesh>;

/// Calls `visit` with each vertex array of a const or mutable primitive, empty or not.
template <class PrimitiveType, class Visit>
void for_each_attribute(PrimitiveType& primitive, const Visit& visit) {
  visit(primitive.positions);
  visit(primitive.normals);
  visit(primitive.tangents);
  for (auto& uvs : primitive.uvs) visit(uvs);
  visit(primitive.colors);
  for (auto& binding : primitive.bindings) {
    visit(binding.joints);
    visit(binding.weights);
  }
  for (auto& target : primitive.targets) {
    visit(target.positions);
    visit(target.normals);
    visit(target.tangents);
    visit(target.colors);
  }
  visit(primitive.splats.scales);
  visit(primitive.splats.rotations);
  visit(primitive.splats.colors);
  for (auto& harmonic : primitive.splats.harmonics) visit(harmonic);
}

/// Throws `Error` unless the attributes agree in length, the indices form whole elements and
/// every index names a vertex. The functions below expect a primitive that passes.
void validate(const Primitive& primitive);
void validate(const Mesh& mesh);

/// The box around the finite positions that are drawn.
Box bounds(const Primitive& primitive);
Box bounds(const Mesh& mesh);

/// Gives each triangle three vertices of its own, with its face's normal, and drops tangents.
Primitive with_flat_normals(const Primitive& primitive);

/// Generates MikkTSpace-compatible tangents from `uvs[uv_set]`, splitting vertices where the
/// tangent space is discontinuous. Triangles without normals get flat ones first. Points, lines
/// and primitives without those coordinates come back unchanged.
Primitive with_tangents(const Primitive& primitive, uint32_t uv_set = 0);

}  // namespace diorama
#pragma GCC visibility pop

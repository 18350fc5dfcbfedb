#pragma once

#include "native/scene/handle_table.hpp"
#include "plan/scene/pose_store.hpp"

namespace diorama::render::native {

/// One attribute of all vertices. A missing one reads as zeros.
class Attribute {
 public:
  Attribute() = default;
  template <class Vector>
  explicit Attribute(std::span<const Vector> values) {
    if (values.empty()) return;
    first_ = &values.front().x;
    stride_ = Vector::length();
  }

  const float* operator[](uint32_t vertex) const { return first_ + vertex * stride_; }

 private:
  static constexpr std::array<float, 4> zeros{};

  const float* first_ = zeros.data();
  size_t stride_ = 0;
};

/// What the rasteriser and the shaders read of a geometry. It points into the scene's own arrays.
struct GeometryView {
  std::span<const Cluster> clusters;
  const uint32_t* cluster_vertices = nullptr;
  const uint8_t* corners = nullptr;
  glm::vec3 origin{0.0F};  ///< To be taken from the positions, and from the clusters' boxes.
  Attribute positions;
  Attribute normals;
  Attribute tangents;
  std::array<Attribute, 2> uvs;
  Attribute colors;
  Attribute earlier_positions;  ///< In the last picture.
};

GeometryView view_of(const Primitive& primitive, const Clusters& clusters);

/// Keeps geometry where it is, and poses copies of it.
class HostGeometries final : public GeometryStorage {
 public:
  void store(std::span<PreparedGeometry> items, const ProgressCallback& progress) override;
  std::unique_ptr<StoredGeometry> reserve_pose(const Geometry& at_rest) override;

  const GeometryView& of(const ObjectData& object) const { return *views_[object.first_cluster]; }

  /// Morphs and skins what has not been posed yet, on all cores.
  static void pose(const PoseWork& work);

 private:
  HandleTable<const GeometryView*> views_;
};

}  // namespace diorama::render::native

#pragma once

#include <pxr/usd/usdGeom/pointBased.h>

#include "usd/materials.hpp"
#include "usd/primvars.hpp"

namespace diorama::usd {

/// A primitive, and where on its shape each of its vertices lies.
struct Part {
  Primitive primitive;
  std::vector<Site> sites;

  /// An array of `value(site)` for each vertex.
  template <class Value>
  auto gather(const Value& value) const {
    using T = decltype(value(Site()));
    return SharedArray<T>::build(
        sites.size(), [&](std::span<T> out) { std::ranges::transform(sites, out.begin(), value); });
  }
};

/// A mesh, a point cloud or a batch of curves. A curve is the lines between its control points.
class PointShape {
 public:
  /// Throws `Error` if its counts or indices do not fit.
  PointShape(const pxr::UsdGeomPointBased& shape, const Import& import);

  const Site& counts() const { return counts_; }

  /// The primitive of some of its faces, which must exist.
  Part make_part(std::span<const uint32_t> faces, const Look& look) const;

  /// Appends the morph target that leads from the first time to `time`. Returns false, and does
  /// nothing, if the shape has another number of points then.
  bool add_target(double time, std::span<Part> parts) const;

 private:
  void read_faces();
  /// Sets `order` to the corners of a face's points, lines or triangles, counted from its `first`.
  void cut_face(uint32_t first, uint32_t size, std::vector<uint32_t>& order) const;
  std::vector<Site> list_corners(std::span<const uint32_t> faces) const;
  Primvar<pxr::GfVec3f> normals_at(double time, const pxr::VtVec3fArray& points) const;

  pxr::UsdGeomPointBased shape_;
  const Import& import_;
  Topology topology_ = Topology::points;
  pxr::VtVec3fArray points_;
  Site counts_;
  pxr::VtIntArray corner_points_;
  std::vector<uint32_t> face_starts_{0};  // And the end of the last.
  std::vector<bool> is_hole_;
  bool is_left_handed_ = false;
  bool is_closed_ = false;  // Of curves.
  Primvar<pxr::GfVec3f> normals_;
};

}  // namespace diorama::usd

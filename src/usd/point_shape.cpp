#include "usd/point_shape.hpp"

#include <numeric>

#include <absl/container/flat_hash_map.h>
#include <pxr/usd/usdGeom/basisCurves.h>
#include <pxr/usd/usdGeom/mesh.h>

#include "formats/classic/polygon_mesh.hpp"
#include "formats/classic/triangulate.hpp"

namespace diorama::usd {
namespace {

/// All that tells the vertices of one point apart.
struct Vertex {
  uint32_t point = 0;
  glm::vec3 normal{0.0F};
  std::array<glm::vec2, 2> uvs{};
  glm::vec4 color{1.0F};
};

glm::vec3 unit_normal(const pxr::GfVec3f& normal) {
  const glm::vec3 direction = to_glm(normal);
  return std::isnormal(glm::length(direction)) ? glm::normalize(direction) : glm::vec3(0, 1, 0);
}

}  // namespace

PointShape::PointShape(const pxr::UsdGeomPointBased& shape, const Import& import)
    : shape_(shape),
      import_(import),
      points_(import.get<pxr::VtVec3fArray>(shape.GetPointsAttr())) {
  counts_.point = points_.size();
  read_faces();
  normals_ = normals_at(import.timeline.start(), points_);
}

void PointShape::read_faces() {
  pxr::VtIntArray sizes{static_cast<int>(counts_.point)};
  pxr::VtIntArray holes;
  if (const pxr::UsdGeomMesh mesh(shape_); mesh) {
    topology_ = Topology::triangles;
    sizes = import_.get<pxr::VtIntArray>(mesh.GetFaceVertexCountsAttr());
    corner_points_ = import_.get<pxr::VtIntArray>(mesh.GetFaceVertexIndicesAttr());
    holes = import_.get<pxr::VtIntArray>(mesh.GetHoleIndicesAttr());
    is_left_handed_ =
        import_.get<pxr::TfToken>(mesh.GetOrientationAttr()) == pxr::UsdGeomTokens->leftHanded;
  } else {
    corner_points_.resize(counts_.point);
    std::iota(corner_points_.begin(), corner_points_.end(), 0);
  }
  if (const pxr::UsdGeomBasisCurves curves(shape_); curves) {
    topology_ = Topology::lines;
    sizes = import_.get<pxr::VtIntArray>(curves.GetCurveVertexCountsAttr());
    is_closed_ = import_.get<pxr::TfToken>(curves.GetWrapAttr()) == pxr::UsdGeomTokens->periodic;
  }
  for (const int size : std::as_const(sizes)) {
    if (size < 0 || face_starts_.back() + static_cast<size_t>(size) > corner_points_.size())
      fail("its faces need more than its {} indices", corner_points_.size());
    face_starts_.push_back(face_starts_.back() + size);
  }
  for (const int point : std::as_const(corner_points_)) {
    if (static_cast<uint32_t>(point) >= counts_.point)
      fail("names point {} of {}", point, counts_.point);
  }
  counts_.face = sizes.size();
  counts_.corner = face_starts_.back();
  is_hole_.resize(counts_.face);
  for (const int face : std::as_const(holes)) {
    if (static_cast<uint32_t>(face) < counts_.face) is_hole_[face] = true;
  }
}

/// A subdivision surface is drawn as its cage, with smooth normals.
Primvar<pxr::GfVec3f> PointShape::normals_at(double time, const pxr::VtVec3fArray& points) const {
  Primvar<pxr::GfVec3f> given =
      PrimvarReader(shape_.GetPrim(), counts_, time, import_.warnings).read_normals();
  if (!given.empty() || topology_ != Topology::triangles) return given;
  const auto scheme =
      import_.get<pxr::TfToken>(pxr::UsdGeomMesh(shape_).GetSubdivisionSchemeAttr());
  if (scheme != pxr::UsdGeomTokens->catmullClark && scheme != pxr::UsdGeomTokens->loop) return {};
  pxr::VtVec3fArray sums(points.size(), pxr::GfVec3f(0));
  for (uint32_t face = 0; face < counts_.face; ++face) {
    const std::span corners(corner_points_.cdata() + face_starts_[face],
                            corner_points_.cdata() + face_starts_[face + 1]);
    pxr::GfVec3f area(0);
    for (size_t i = 2; i < corners.size(); ++i)
      area += pxr::GfCross(points[corners[i - 1]] - points[corners[0]],
                           points[corners[i]] - points[corners[0]]);
    for (const int point : corners) sums[point] += is_left_handed_ ? -area : area;
  }
  return {sums, &Site::point};
}

void PointShape::cut_face(uint32_t first, uint32_t size, std::vector<uint32_t>& order) const {
  order.clear();
  if (topology_ == Topology::points || (topology_ == Topology::triangles && size == 3)) {
    for (uint32_t i = 0; i < size; ++i) order.push_back(i);
  } else if (topology_ == Topology::lines) {
    for (uint32_t i = is_closed_ ? 0 : 1; i < size; ++i)
      order.insert(order.end(), {(i + size - 1) % size, i});
  } else {
    std::vector<glm::vec3> polygon(size);
    for (uint32_t i = 0; i < size; ++i) polygon[i] = to_glm(points_[corner_points_[first + i]]);
    triangulate(polygon, import_.budget, order);
  }
}

std::vector<Site> PointShape::list_corners(std::span<const uint32_t> faces) const {
  std::vector<Site> corners;
  std::vector<uint32_t> order;
  for (const uint32_t face : faces) {
    const uint32_t first = face_starts_[face];
    const uint32_t size = face_starts_[face + 1] - first;
    if (is_hole_[face] || size < static_cast<uint32_t>(topology_)) continue;
    cut_face(first, size, order);
    if (is_left_handed_) std::ranges::reverse(order);
    for (const uint32_t i : order)
      corners.push_back({static_cast<uint32_t>(corner_points_[first + i]), face, first + i});
  }
  return corners;
}

Part PointShape::make_part(std::span<const uint32_t> faces, const Look& look) const {
  const PrimvarReader primvars(shape_.GetPrim(), counts_, import_.timeline.start(),
                               import_.warnings);
  const std::array uvs{primvars.read_uvs(look.uvs[0]), primvars.read_uvs(look.uvs[1])};
  const Primvar<pxr::GfVec3f> colors = primvars.read_colors(look.colors);
  const Primvar<float> opacities = primvars.read<float>(look.opacities);
  const auto vertex_at = [&](const Site& site) {
    Vertex vertex{site.point};
    if (!normals_.empty()) vertex.normal = to_glm(normals_[site]);
    for (size_t set = 0; set < uvs.size(); ++set) {
      if (!uvs[set].empty()) vertex.uvs[set] = flipped_uv(to_glm(uvs[set][site]));
    }
    if (!colors.empty()) vertex.color = {to_glm(colors[site]), 1};
    if (!opacities.empty()) vertex.color.a = finite(opacities[site]);
    return vertex;
  };

  Part part{{.topology = topology_, .material = look.material}, list_corners(faces)};
  Primitive& primitive = part.primitive;
  if (topology_ != Topology::points) {
    using Key = std::array<uint32_t, sizeof(Vertex) / sizeof(uint32_t)>;
    absl::flat_hash_map<Key, uint32_t> numbers;
    std::vector<Site> distinct;
    primitive.indices = part.gather([&](const Site& site) {
      const auto [found, is_new] =
          numbers.try_emplace(std::bit_cast<Key>(vertex_at(site)), distinct.size());
      if (is_new) distinct.push_back(site);
      return found->second;
    });
    part.sites = std::move(distinct);
  }
  primitive.positions = part.gather([&](const Site& site) { return to_glm(points_[site.point]); });
  if (!normals_.empty())
    primitive.normals = part.gather([&](const Site& site) { return unit_normal(normals_[site]); });
  for (size_t set = 0; set < uvs.size(); ++set) {
    if (!uvs[set].empty())
      primitive.uvs[set] = part.gather([&](const Site& site) { return vertex_at(site).uvs[set]; });
  }
  if (!colors.empty() || !opacities.empty())
    primitive.colors = part.gather(
        [&](const Site& site) { return glm::clamp(vertex_at(site).color, 0.0F, 1.0F); });
  return part;
}

bool PointShape::add_target(double time, std::span<Part> parts) const {
  const auto points = value_of<pxr::VtVec3fArray>(shape_.GetPointsAttr(), time);
  if (points.size() != points_.size()) return false;
  const Primvar<pxr::GfVec3f> normals = normals_at(time, points);
  for (Part& part : parts) {
    MorphTarget& target = part.primitive.targets.emplace_back();
    target.positions = part.gather(
        [&](const Site& site) { return to_glm(points[site.point] - points_[site.point]); });
    if (normals.empty() || normals_.empty()) continue;
    target.normals = part.gather(
        [&](const Site& site) { return unit_normal(normals[site]) - unit_normal(normals_[site]); });
  }
  return true;
}

}  // namespace diorama::usd

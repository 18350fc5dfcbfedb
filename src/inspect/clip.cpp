#include "inspect/clip.hpp"

#include <algorithm>

#include "inspect/surface.hpp"

namespace diorama::inspect {
namespace {

/// Lists the vertices and the elements that are left.
class Clipper {
 public:
  Clipper(const Primitive& source, const Plane& plane)
      : source_(source), plane_(plane), places_(source.positions.size()) {
    std::ranges::transform(source.positions, places_.begin(), [&](const glm::vec3& position) {
      const double height = plane.height(position);
      has_any_above |= height > 0;
      return height < 0 ? unused : removed;
    });
  }

  void add_point(uint32_t vertex) {
    if (is_kept(vertex)) keep(vertex);
  }

  void add_line(uint32_t a, uint32_t b) {
    if (is_kept(a) || is_kept(b))
      indices_.insert(indices_.end(),
                      {is_kept(a) ? keep(a) : cut(b, a), is_kept(b) ? keep(b) : cut(a, b)});
  }

  void add_triangle(const std::array<uint32_t, 3>& corners) {
    std::array<uint32_t, 4> polygon{};
    size_t count = 0;
    for (size_t i = 0; i < 3; ++i) {
      const uint32_t from = corners[i];
      const uint32_t to = corners[(i + 1) % 3];
      if (is_kept(from)) polygon[count++] = keep(from);
      if (is_kept(from) != is_kept(to))
        polygon[count++] = is_kept(from) ? cut(from, to) : cut(to, from);
    }
    for (size_t i = 2; i < count; ++i)
      indices_.insert(indices_.end(), {polygon[0], polygon[i - 1], polygon[i]});
  }

  Primitive finish() {
    Primitive result = source_;
    result.detail = {};
    result.indices = std::move(indices_);
    for_each_attribute(result, [&]<class T>(SharedArray<T>& array) {
      if (array.empty()) return;
      const bool is_direction = static_cast<const void*>(&array) == &result.normals;
      array = SharedArray<T>::build(vertices_.size(), [&](std::span<T> out) {
        for (size_t i = 0; i < out.size(); ++i)
          out[i] = value_at(array, vertices_[i], is_direction);
      });
    });
    return result;
  }

  bool has_any_above = false;

 private:
  static constexpr uint32_t removed = UINT32_MAX;
  static constexpr uint32_t unused = UINT32_MAX - 1;

  /// One of the source's, or a new one between two.
  struct Vertex {
    uint32_t kept;
    uint32_t other;
    double share;
  };

  template <class T>
  static T value_at(const SharedArray<T>& array, const Vertex& vertex, bool is_direction) {
    if (vertex.kept == vertex.other) return array[vertex.kept];
    if constexpr (std::is_same_v<T, glm::vec3>) {
      const glm::vec3 mixed = point_between(array[vertex.kept], array[vertex.other], vertex.share);
      return is_direction && glm::length(mixed) > 0 ? glm::normalize(mixed) : mixed;
    } else {
      return glm::mix(array[vertex.kept], array[vertex.other], static_cast<float>(vertex.share));
    }
  }

  bool is_kept(uint32_t vertex) const { return places_[vertex] != removed; }

  uint32_t keep(uint32_t vertex) {
    if (places_[vertex] == unused) places_[vertex] = add({vertex, vertex, 0});
    return places_[vertex];
  }

  uint32_t cut(uint32_t kept, uint32_t other) {
    return add({kept, other, plane_.crossing(source_.positions[kept], source_.positions[other])});
  }

  uint32_t add(const Vertex& vertex) {
    vertices_.push_back(vertex);
    return static_cast<uint32_t>(vertices_.size() - 1);
  }

  const Primitive& source_;
  const Plane& plane_;
  std::vector<uint32_t> places_;  // Of each of the source's vertices, in the result.
  std::vector<Vertex> vertices_;
  std::vector<uint32_t> indices_;
};

}  // namespace

Primitive clip(const Primitive& primitive, const Plane& plane) {
  Clipper clipper(primitive, plane);
  if (!clipper.has_any_above) return primitive;
  const auto size = static_cast<size_t>(primitive.topology);
  for (size_t first = 0; first < primitive.index_count(); first += size) {
    const auto corner = [&](size_t i) { return vertex_at(primitive, first + i); };
    if (size == 1) clipper.add_point(corner(0));
    if (size == 2) clipper.add_line(corner(0), corner(1));
    if (size == 3) clipper.add_triangle({corner(0), corner(1), corner(2)});
  }
  return clipper.finish();
}

}  // namespace diorama::inspect

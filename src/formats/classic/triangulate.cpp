#include "formats/classic/triangulate.hpp"

#include <algorithm>

namespace diorama {
namespace {

/// Newell's normal, which suits concave and warped polygons.
glm::dvec3 polygon_normal(std::span<const glm::vec3> polygon) {
  glm::dvec3 sum(0);
  for (size_t i = 2; i < polygon.size(); ++i) {
    sum += glm::cross(glm::dvec3(polygon[i - 1] - polygon[0]), glm::dvec3(polygon[i] - polygon[0]));
  }
  return sum;
}

/// Cuts off one corner at a time, whose triangle holds no other corner.
class EarClipper {
 public:
  explicit EarClipper(std::span<const glm::vec3> polygon)
      : polygon_(polygon), normal_(polygon_normal(polygon)) {
    const auto size = static_cast<uint32_t>(polygon.size());
    for (uint32_t i = 0; i < size; ++i) {
      if (turn((i + size - 1) % size, i, (i + 1) % size) < 0) reflex_.push_back(i);
    }
  }

  bool is_convex() const { return reflex_.empty(); }

  void clip(Budget& budget, std::vector<uint32_t>& corners) {
    std::vector<uint32_t> next(polygon_.size());
    for (uint32_t i = 0; i < next.size(); ++i) next[i] = (i + 1) % next.size();
    uint32_t a = 0;
    for (size_t left = next.size(), failures = 0; left >= 3;) {
      const uint32_t b = next[a];
      const uint32_t c = next[b];
      budget.visit(reflex_.size() + 1);
      // A whole round without an ear means that the polygon crosses itself.
      if (left > 3 && failures++ < left && !is_ear(a, b, c)) {
        a = b;
        continue;
      }
      corners.insert(corners.end(), {a, b, c});
      std::erase(reflex_, b);
      next[a] = c;
      a = c;
      --left;
      failures = 0;
    }
  }

 private:
  double turn(uint32_t a, uint32_t b, uint32_t c) const {
    const glm::dvec3 from(polygon_[a]);
    return glm::dot(glm::cross(glm::dvec3(polygon_[b]) - from, glm::dvec3(polygon_[c]) - from),
                    normal_);
  }

  bool is_ear(uint32_t a, uint32_t b, uint32_t c) const {
    return turn(a, b, c) >= 0 && std::ranges::none_of(reflex_, [&](uint32_t other) {
             const glm::vec3& point = polygon_[other];
             if (point == polygon_[a] || point == polygon_[b] || point == polygon_[c]) return false;
             return turn(a, b, other) >= 0 && turn(b, c, other) >= 0 && turn(c, a, other) >= 0;
           });
  }

  std::span<const glm::vec3> polygon_;
  glm::dvec3 normal_;
  std::vector<uint32_t> reflex_;  // Only these can lie in an ear.
};

}  // namespace

void triangulate(std::span<const glm::vec3> polygon, Budget& budget,
                 std::vector<uint32_t>& corners) {
  corners.clear();
  EarClipper clipper(polygon);
  if (!clipper.is_convex()) return clipper.clip(budget, corners);
  for (uint32_t i = 2; i < polygon.size(); ++i) corners.insert(corners.end(), {0, i - 1, i});
}

}  // namespace diorama

// Tangents that agree with MikkTSpace, which is what normal maps are baked against. From Morten
// Mikkelsen, "Simulation of Wrinkled Surfaces Revisited" (2008):
//
//  1. Vertices with the same position, normal and texture coordinates count as one.
//  2. The triangles around a vertex, its fan, fall into groups: those that are joined by edges and
//     agree on whether the texture is mirrored.
//  3. A group's tangent is the mean of its triangles' directions of growing u, each laid into the
//     plane of the vertex's normal and weighted by the triangle's angle in that plane.
//
// No fan depends on another, so they are worked on in parallel.

#include <algorithm>
#include <bit>
#include <cmath>
#include <numeric>
#include <optional>
#include <tuple>
#include <utility>

#include <absl/container/flat_hash_set.h>

#include "base/bytes.hpp"
#include "base/fail.hpp"
#include "base/hash.hpp"
#include "base/parallel.hpp"
#include "diorama/mesh.hpp"

namespace diorama {
namespace {

constexpr size_t fans_per_task = 4096;

/// Zero for a vector that has no direction, or is not finite.
glm::vec3 unit_or_zero(const glm::vec3& vector) {
  const float square = glm::dot(vector, vector);
  return std::isnormal(square) ? vector * (1.0F / std::sqrt(square)) : glm::vec3(0.0F);
}

glm::vec3 direction_in_plane(const glm::vec3& vector, const glm::vec3& normal) {
  return unit_or_zero(vector - normal * glm::dot(normal, vector));
}

/// For where the texture coordinates give no direction. Shaders still need a true frame.
glm::vec3 any_tangent(const glm::vec3& normal) {
  return direction_in_plane(std::abs(normal.x) < 0.9F ? glm::vec3(1, 0, 0) : glm::vec3(0, 1, 0),
                            normal);
}

/// The triangles to work on. Corner `3 * t + i` is the `i`th of triangle `t`.
struct Surface {
  std::span<const glm::vec3> positions;
  std::span<const glm::vec3> normals;
  std::span<const glm::vec2> uvs;
  std::span<const uint32_t> indices;

  size_t corner_count() const { return indices.empty() ? positions.size() : indices.size(); }
  uint32_t vertex_at(uint32_t corner) const { return indices.empty() ? corner : indices[corner]; }
};

/// For each vertex, the first one that is identical to it.
std::vector<uint32_t> weld(const Surface& surface) {
  // Comparing bits makes a NaN equal to itself, and adding zero turns -0 into +0.
  const auto bits = [&](uint32_t vertex) {
    const glm::vec3 position = surface.positions[vertex] + 0.0F;
    const glm::vec3 normal = surface.normals[vertex] + 0.0F;
    const glm::vec2 uv = surface.uvs[vertex] + 0.0F;
    return std::bit_cast<std::array<uint64_t, 4>>(
        std::array{position.x, position.y, position.z, normal.x, normal.y, normal.z, uv.x, uv.y});
  };
  const auto hash = [&](uint32_t vertex) { return hash_bytes(bytes_of(bits(vertex))); };
  const auto equal = [&](uint32_t a, uint32_t b) { return bits(a) == bits(b); };

  std::vector<uint32_t> welded(surface.positions.size());
  absl::flat_hash_set<uint32_t, decltype(hash), decltype(equal)> seen(0, hash, equal);
  seen.reserve(welded.size());
  for (uint32_t vertex = 0; vertex < welded.size(); ++vertex) {
    welded[vertex] = *seen.insert(vertex).first;
  }
  return welded;
}

/// The corners that meet at each welded vertex.
class Fans {
 public:
  explicit Fans(const Surface& surface)
      : welded_(weld(surface)), starts_(welded_.size() + 1), corners_(surface.corner_count()) {
    const auto center = [&](uint32_t corner) { return welded_[surface.vertex_at(corner)]; };
    for (uint32_t corner = 0; corner < corners_.size(); ++corner) ++starts_[center(corner)];
    std::inclusive_scan(starts_.begin(), starts_.end(), starts_.begin());
    for (auto corner = static_cast<uint32_t>(corners_.size()); corner-- > 0;) {
      corners_[--starts_[center(corner)]] = corner;
    }
  }

  uint32_t welded(uint32_t vertex) const { return welded_[vertex]; }

  /// Empty for a vertex that was welded to an earlier one.
  std::span<const uint32_t> corners_at(size_t vertex) const {
    return std::span(corners_).subspan(starts_[vertex], starts_[vertex + 1] - starts_[vertex]);
  }

 private:
  std::vector<uint32_t> welded_;
  std::vector<uint32_t> starts_;
  std::vector<uint32_t> corners_;
};

/// Sorts one fan's triangles into groups. Its memory is reused from fan to fan.
class FanGroups {
 public:
  FanGroups(const Surface& surface, const Fans& fans) : surface_(surface), fans_(fans) {}

  /// Afterwards, triangles are named by their place in `corners`, which must not be empty.
  void build(std::span<const uint32_t> corners) {
    normal_ = unit_or_zero(surface_.normals[surface_.vertex_at(corners[0])]);
    groups_.clear();
    spokes_.clear();
    for (const uint32_t corner : corners) add_triangle(corner);

    std::ranges::sort(spokes_, {}, [](const Spoke& spoke) { return spoke.key; });
    for (size_t i = 1; i < spokes_.size(); ++i) {
      if (spokes_[i - 1].end() != spokes_[i].end()) continue;
      join_if_compatible(spokes_[i - 1].triangle, spokes_[i].triangle);
    }

    // Degenerate triangles borrow a sound one's tangent, instead of costing a vertex.
    const auto sound = std::ranges::find_if(groups_, [](const Group& g) { return g.sign != 0; });
    const auto lender = static_cast<uint32_t>(sound == groups_.end() ? 0 : sound - groups_.begin());
    for (uint32_t triangle = 0; triangle < groups_.size(); ++triangle) {
      if (groups_[group_of(triangle)].sign == 0) join_if_compatible(lender, triangle);
    }
  }

  uint32_t group_of(uint32_t triangle) {
    while (groups_[triangle].parent != triangle) {
      uint32_t& parent = groups_[triangle].parent;
      triangle = parent = groups_[parent].parent;
    }
    return triangle;
  }

  glm::vec4 tangent_of(uint32_t group) const {
    const glm::vec3 mean = direction_in_plane(groups_[group].sum, normal_);
    return {mean != glm::vec3(0.0F) ? mean : any_tangent(normal_),
            groups_[group].sign < 0 ? -1 : 1};
  }

 private:
  /// A node of a disjoint-set forest; a root speaks for its whole group.
  struct Group {
    uint32_t parent = 0;
    int sign = 0;  ///< Of the bitangent, or 0 while no triangle in the group has a say.
    glm::vec3 sum{0.0F};
  };

  /// An edge from the fan's centre. Sorting by `key` brings together the triangles that share it,
  /// and among those, the ones of one sign.
  struct Spoke {
    Spoke(uint32_t end, int sign, uint32_t owner)
        : key(uint64_t{end} << 2 | static_cast<uint64_t>(sign + 1)), triangle(owner) {}
    uint64_t end() const { return key >> 2; }

    uint64_t key;
    uint32_t triangle;
  };

  void add_triangle(uint32_t corner) {
    const uint32_t first = corner - corner % 3;
    const uint32_t a = surface_.vertex_at(corner);
    const uint32_t b = surface_.vertex_at(first + (corner + 1) % 3);
    const uint32_t c = surface_.vertex_at(first + (corner + 2) % 3);
    const glm::vec3 ab = surface_.positions[b] - surface_.positions[a];
    const glm::vec3 ac = surface_.positions[c] - surface_.positions[a];
    const auto triangle = static_cast<uint32_t>(groups_.size());
    Group& group = groups_.emplace_back(Group{.parent = triangle});
    if (ab == glm::vec3(0.0F) || ac == glm::vec3(0.0F) || ab == ac) return;

    // v grows down the picture and the bitangent points up it, so this measures area with -v.
    const glm::vec2 uv_ab = surface_.uvs[b] - surface_.uvs[a];
    const glm::vec2 uv_ac = surface_.uvs[c] - surface_.uvs[a];
    const double area = double{uv_ab.y} * uv_ac.x - double{uv_ab.x} * uv_ac.y;
    const glm::vec3 along_u = unit_or_zero(ac * uv_ab.y - ab * uv_ac.y);
    if (std::isnormal(area) && along_u != glm::vec3(0.0F)) {
      const float cosine =
          glm::dot(direction_in_plane(ab, normal_), direction_in_plane(ac, normal_));
      const float angle = std::acos(std::clamp(cosine, -1.0F, 1.0F));
      group.sign = area > 0.0 ? 1 : -1;
      group.sum = direction_in_plane(along_u, normal_) * (angle * static_cast<float>(group.sign));
    }
    spokes_.emplace_back(fans_.welded(b), group.sign, triangle);
    spokes_.emplace_back(fans_.welded(c), group.sign, triangle);
  }

  void join_if_compatible(uint32_t a, uint32_t b) {
    Group& kept = groups_[group_of(a)];
    Group& added = groups_[group_of(b)];
    if (&kept == &added || kept.sign * added.sign < 0) return;
    if (kept.sign == 0) kept.sign = added.sign;
    kept.sum += added.sum;
    added.parent = kept.parent;
  }

  const Surface& surface_;
  const Fans& fans_;
  glm::vec3 normal_{0.0F};
  std::vector<Group> groups_;
  std::vector<Spoke> spokes_;
};

/// A corner whose tangent differs from the one that its vertex got.
struct Split {
  uint32_t corner = 0;
  uint32_t vertex = 0;
  glm::vec4 tangent{0.0F};
};

/// Writes the tangents of the vertices in fans `begin` to `end`, which no other fan uses. In the
/// result, corners that can share a new vertex follow each other.
std::vector<Split> solve_fans(const Surface& surface, const Fans& fans, size_t begin, size_t end,
                              std::span<glm::vec4> tangents) {
  FanGroups groups(surface, fans);
  std::vector<std::tuple<uint32_t, uint32_t, uint32_t>> uses;
  std::vector<Split> splits;
  for (size_t center = begin; center < end; ++center) {
    const std::span<const uint32_t> corners = fans.corners_at(center);
    if (corners.empty()) continue;
    groups.build(corners);
    uses.clear();
    for (uint32_t i = 0; i < corners.size(); ++i) {
      uses.emplace_back(surface.vertex_at(corners[i]), groups.group_of(i), corners[i]);
    }
    std::ranges::sort(uses);

    std::optional<uint32_t> last_vertex;
    std::optional<uint32_t> last_group;
    glm::vec4 tangent(0.0F);
    for (const auto& [vertex, group, corner] : uses) {
      if (std::exchange(last_group, group) != group) tangent = groups.tangent_of(group);
      if (std::exchange(last_vertex, vertex) != vertex) tangents[vertex] = tangent;
      if (tangents[vertex] != tangent) splits.push_back({corner, vertex, tangent});
    }
  }
  return splits;
}

/// Moves the split corners to new vertices, which follow the old ones.
void split_vertices(Primitive& primitive, std::vector<glm::vec4>& tangents,
                    std::span<const Split> splits) {
  std::vector<uint32_t> indices(primitive.indices.begin(), primitive.indices.end());
  std::vector<uint32_t> originals;
  for (const Split& split : splits) {
    if (originals.empty() || originals.back() != split.vertex || tangents.back() != split.tangent) {
      originals.push_back(split.vertex);
      tangents.push_back(split.tangent);
    }
    indices[split.corner] = static_cast<uint32_t>(tangents.size() - 1);
  }
  primitive.indices = std::move(indices);
  for_each_attribute(primitive, [&]<class T>(SharedArray<T>& attribute) {
    if (attribute.empty()) return;
    attribute = SharedArray<T>::build(tangents.size(), [&](std::span<T> out) {
      std::ranges::transform(originals, std::ranges::copy(attribute, out.begin()).out,
                             [&](uint32_t original) { return attribute[original]; });
    });
  });
}

}  // namespace

Primitive with_tangents(const Primitive& primitive, uint32_t uv_set) {
  const bool has_uvs = uv_set < primitive.uvs.size() && !primitive.uvs[uv_set].empty();
  if (primitive.topology != Topology::triangles || !has_uvs) return primitive;
  if (primitive.index_count() + primitive.positions.size() > UINT32_MAX) {
    fail(ErrorKind::unsupported, "{} triangles are too many to generate tangents for",
         primitive.triangle_count());
  }
  Primitive result = primitive.normals.empty() ? with_flat_normals(primitive) : primitive;
  result.tangents = {};

  const Surface surface{result.positions.span(), result.normals.span(), result.uvs[uv_set].span(),
                        result.indices.span()};
  const Fans fans(surface);
  std::vector tangents(surface.positions.size(), glm::vec4(1, 0, 0, 1));
  std::vector<std::vector<Split>> splits_by_task(divide_up(tangents.size(), fans_per_task));
  parallel_chunks(tangents.size(), fans_per_task, [&](size_t begin, size_t end) {
    splits_by_task[begin / fans_per_task] = solve_fans(surface, fans, begin, end, tangents);
  });

  std::vector<Split> splits;
  for (const auto& part : splits_by_task) splits.insert(splits.end(), part.begin(), part.end());
  if (!splits.empty()) split_vertices(result, tangents, splits);
  result.tangents = std::move(tangents);
  return result;
}

}  // namespace diorama

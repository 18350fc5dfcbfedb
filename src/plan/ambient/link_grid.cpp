#include "plan/ambient/link_grid.hpp"

#include <atomic>

#include "base/parallel.hpp"
#include "plan/scene/traced_objects.hpp"

namespace diorama::render {
namespace {

/// The spacing moves in steps and the nodes lie on the world's own lattice, so that they hold still
/// as the bounds change a little.
Lattice fit_lattice(const Box& bounds, uint64_t triangles) {
  const double most_nodes = std::clamp(4.0 * static_cast<double>(triangles), 0x1p14, 0x1p17);
  // No wall at a round coordinate passes through a node.
  const glm::dvec3 phase(0.3719, 0.4831, 0.4177);
  for (double octaves = std::floor(std::log2(glm::length(bounds.size()) / 512));;
       octaves += 0.125) {
    const double spacing = std::exp2(octaves);
    const glm::dvec3 first = glm::floor(bounds.min / spacing - phase) - 1.0;
    const glm::dvec3 size = glm::ceil(bounds.max / spacing - phase) + 2.0 - first;
    if (!(size.x * size.y * size.z > most_nodes)) return {(first + phase) * spacing, spacing, size};
  }
}

/// Rasterises triangles along the three axes. Any number of threads may.
class Crosser {
 public:
  Crosser(LinkGrid& grid, const SceneMirror& scene, uint32_t object)
      : grid_(grid), part_(scene.part_of(object)) {
    const ObjectData& data = scene.objects().objects()[object];
    origin_ = part_.geometry->origin;
    linear_ = glm::dmat3(data.linear) / grid.lattice.spacing;
    translation_ = (glm::dvec3(data.translation_high) - grid.lattice.corner +
                    glm::dvec3(data.translation_low)) /
                   grid.lattice.spacing;
    paint_ = std::min(2 * data.material + (part_.state.has(feature_vertex_colors) ? 1 : 0),
                      Crossing::paint_mask - 1);
    front_ = glm::determinant(linear_) < 0 ? -1 : 1;
  }

  void add(size_t triangle) const {
    const Primitive& primitive = part_.geometry->source;
    glm::mat3 p;
    for (glm::length_t i = 0; i < 3; ++i) {
      const size_t place = 3 * triangle + i;
      p[i] =
          linear_ *
              (primitive.positions[primitive.indices.empty() ? place : primitive.indices[place]] -
               origin_) +
          translation_;
    }
    const glm::vec3 least = glm::min(p[0], glm::min(p[1], p[2]));
    const glm::vec3 most = glm::max(p[0], glm::max(p[1], p[2]));
    const bool is_inside = glm::all(glm::greaterThan(least, glm::vec3(0))) &&
                           glm::all(glm::lessThan(most, glm::vec3(grid_.lattice.size - 1)));
    if (!is_inside) return;
    const glm::ivec3 low = glm::ivec3(least - 1e-4F) + 1;
    const glm::ivec3 high(most);
    for (int axis = 0; axis < 3; ++axis) {
      if (low[(axis + 1) % 3] <= high[(axis + 1) % 3] &&
          low[(axis + 2) % 3] <= high[(axis + 2) % 3])
        add_along(axis, p, low, high);
    }
  }

 private:
  void add_along(int axis, const glm::mat3& p, const glm::ivec3& low,
                 const glm::ivec3& high) const {
    const int u = (axis + 1) % 3;
    const int v = (axis + 2) % 3;
    const glm::ivec3 strides = grid_.lattice.strides();
    for (int y = low[v]; y <= high[v]; ++y) {
      for (int x = low[u]; x <= high[u]; ++x) {
        // These are exact, so neighbours leave no crack.
        const glm::dvec3 xs = glm::dvec3(p[0][u], p[1][u], p[2][u]) - static_cast<double>(x);
        const glm::dvec3 ys = glm::dvec3(p[0][v], p[1][v], p[2][v]) - static_cast<double>(y);
        const glm::dvec3 areas = glm::cross(xs, ys);
        const double sum = areas.x + areas.y + areas.z;
        if (!(std::abs(sum) > 1e-12) || glm::any(glm::lessThan(areas * sum, glm::dvec3(0))))
          continue;
        const double along = glm::dot(areas, glm::dvec3(p[0][axis], p[1][axis], p[2][axis])) / sum;
        const int before = std::clamp(static_cast<int>(along), 0, grid_.lattice.size[axis] - 2);
        const size_t node = x * strides[u] + y * strides[v] + before * strides[axis];
        const glm::vec3 normal = glm::cross(glm::dvec3(p[1] - p[0]), glm::dvec3(p[2] - p[0]));
        block(node, 2 * axis, along - before, normal, sum < 0 ? 1 : -1);
        block(node + strides[axis], 2 * axis + 1, before + 1 - along, normal, sum < 0 ? -1 : 1);
      }
    }
  }

  /// `side` is 1 if `normal`, which is twice the triangle's area long, faces the node.
  void block(size_t node, int link, double reach, const glm::vec3& normal, float side) const {
    // A small lamp would count as a whole cell's worth wherever it happened to be hit.
    constexpr float least_shining_area = 0.05F;
    const bool shines = glm::length(normal) > 2 * least_shining_area &&
                        (part_.state.double_sided || side == front_);
    if (!(glm::dot(normal, normal) > 0)) return;
    const uint32_t bits =
        static_cast<uint32_t>(std::lround(std::clamp(reach, 0.0, 1.0) * Crossing::most_reach))
            << Crossing::reach_shift |
        number_of_normal(normal * side) << Crossing::normal_shift |
        (shines ? Crossing::shines : 0) | paint_;
    const std::atomic_ref shared(grid_.crossings[node][link].bits);
    uint32_t known = shared.load(std::memory_order_relaxed);
    while (bits < known && !shared.compare_exchange_weak(known, bits, std::memory_order_relaxed)) {
    }
  }

  LinkGrid& grid_;
  const Part& part_;
  glm::vec3 origin_;
  glm::mat3 linear_;
  glm::vec3 translation_;
  uint32_t paint_;
  float front_;
};

}  // namespace

uint32_t number_of_normal(glm::vec3 normal) {
  normal /= glm::dot(glm::abs(normal), glm::vec3(1));
  glm::vec2 folded(normal.x, normal.z);
  if (normal.y < 0)
    folded =
        (1.0F - glm::abs(glm::vec2(normal.z, normal.x))) * (2.0F * glm::step(0.0F, folded) - 1.0F);
  const glm::uvec2 steps = glm::round(folded * 7.0F) + 7.0F;
  return steps.x | steps.y << 4;
}

glm::vec3 coarse_normal(uint32_t number) {
  const glm::vec2 folded = glm::vec2(number & 15, number >> 4) / 7.0F - 1.0F;
  const float height = 1 - std::abs(folded.x) - std::abs(folded.y);
  const glm::vec2 level = folded - glm::sign(folded) * std::max(-height, 0.0F);
  return glm::normalize(glm::vec3(level.x, height, level.y));
}

std::vector<uint32_t> list_blockers(const SceneMirror& scene) {
  std::vector<uint32_t> objects = list_faces(scene);
  // An unlit shell around a scene is a picture of the sky.
  std::erase_if(objects, [&](uint32_t object) {
    const Part& part = scene.part_of(object);
    return !part.state.casts_shadows() || part.state.has(feature_unlit) || part.geometry->at_rest;
  });
  return objects;
}

std::optional<LinkGrid> make_link_grid(const SceneMirror& scene,
                                       std::span<const uint32_t> blockers) {
  Box bounds;
  uint64_t triangles = 0;
  for (const uint32_t object : blockers) {
    bounds.include(scene.objects().box_of(object));
    triangles += scene.part_of(object).geometry->source.triangle_count();
  }
  if (bounds.empty() || !std::isnormal(static_cast<float>(glm::length(bounds.size()))))
    return std::nullopt;
  LinkGrid grid{fit_lattice(bounds, triangles)};

  constexpr size_t triangles_per_task = 8192;
  std::vector<std::pair<uint32_t, size_t>> tasks;
  for (const uint32_t object : blockers) {
    // Smaller things would only be hit by chance, and leave blotches.
    if (glm::all(glm::lessThan(scene.objects().box_of(object).size(),
                               glm::dvec3(0.75 * grid.lattice.spacing))))
      continue;
    for (size_t first = 0; first < scene.part_of(object).geometry->source.triangle_count();
         first += triangles_per_task)
      tasks.emplace_back(object, first);
  }
  if (tasks.empty()) return std::nullopt;
  grid.crossings.assign(grid.lattice.count(), std::array<Crossing, 6>{});
  parallel_for(tasks.size(), [&](size_t index) {
    const auto [object, first] = tasks[index];
    const Crosser crosser(grid, scene, object);
    const size_t end = std::min(first + triangles_per_task,
                                scene.part_of(object).geometry->source.triangle_count());
    for (size_t triangle = first; triangle < end; ++triangle) crosser.add(triangle);
  });
  grid.blocked.resize(grid.crossings.size());
  std::ranges::transform(grid.crossings, grid.blocked.begin(),
                         [](const std::array<Crossing, 6>& links) {
                           uint8_t bits = 0;
                           for (size_t link = 0; link < links.size(); ++link)
                             bits |= links[link].bits != Crossing::none ? 1U << link : 0;
                           return bits;
                         });
  if (std::ranges::all_of(grid.blocked, [](uint8_t bits) { return bits == 0; }))
    return std::nullopt;
  return grid;
}

}  // namespace diorama::render

#include "plan/ambient/bounce.hpp"

#include "base/parallel.hpp"
#include "plan/ambient/sky_view.hpp"

namespace diorama::render {
namespace {

float sum_of(const glm::vec4& light) { return light.x + light.y + light.z; }

/// A surface where a link meets it.
struct Surfel {
  uint32_t node;
  Crossing crossing;
  glm::vec3 direct{0.0F};
  glm::vec4 radiance{0.0F};
};

class BounceSolver {
 public:
  BounceSolver(const LinkGrid& grid, std::span<const Paint> paints)
      : grid_(grid), paints_(paints), bounces_(grid.lattice.count()) {
    for (uint32_t number = 0; number < normals_.size(); ++number)
      normals_[number] = coarse_normal(number);
    first_surfels_.reserve(bounces_.size());
    for (uint32_t node = 0; node < bounces_.size(); ++node) {
      first_surfels_.push_back(static_cast<uint32_t>(surfels_.size()));
      for (uint32_t links = grid.blocked[node]; links != 0; links &= links - 1)
        surfels_.push_back({node, grid.crossings[node][std::countr_zero(links)]});
    }
  }

  void light(std::span<const glm::vec4> sky_views, const DistantLight& distant) {
    std::vector<std::vector<uint8_t>> open(distant.beams.size());
    parallel_for(open.size(),
                 [&](size_t i) { open[i] = find_open_nodes(grid_, distant.beams[i].direction); });
    for_each_surfel([&](Surfel& surfel) {
      const glm::vec3& normal = normals_[surfel.crossing.normal()];
      const float share =
          std::clamp(glm::dot(sky_views[surfel.node], glm::vec4(2.0F * normal, 1)), 0.0F, 1.0F);
      const glm::vec3 bent =
          glm::vec3(sky_views[surfel.node]) + normal * (0.25F * share * share + 1e-6F);
      surfel.direct = distant.sky[number_of_normal(bent)] * share;
      for (size_t i = 0; i < open.size(); ++i) {
        if (open[i][surfel.node] != 0)
          surfel.direct +=
              distant.beams[i].light * std::max(glm::dot(normal, distant.beams[i].direction), 0.0F);
      }
    });
  }

  void add_bounce(std::span<const glm::vec4> sky_views) {
    for_each_surfel([&](Surfel& surfel) { surfel.radiance = radiance_of(surfel); });
    parallel_for(arriving_.size(), [&](size_t octant) { propagate(octant); });
    parallel_chunks(bounces_.size(), 4096, [&](size_t begin, size_t end) {
      for (size_t node = begin; node < end; ++node) bounces_[node] = gather(node, sky_views[node]);
    });
  }

  std::vector<Bounce> take_bounces() { return std::move(bounces_); }

 private:
  static glm::ivec3 signs_of(size_t octant) {
    return glm::ivec3(octant & 1, octant >> 1 & 1, octant >> 2) * 2 - 1;
  }

  template <class Work>
  void for_each_surfel(const Work& work) {
    parallel_chunks(surfels_.size(), 4096, [&](size_t begin, size_t end) {
      for (size_t i = begin; i < end; ++i) work(surfels_[i]);
    });
  }

  glm::vec4 radiance_of(const Surfel& surfel) const {
    const auto& [light, moment] = bounces_[surfel.node];
    const float facing = 1 + 2 * glm::dot(glm::vec3(moment), normals_[surfel.crossing.normal()]) /
                                 std::max(sum_of(light), 1e-30F);
    const Paint& paint = paints_[surfel.crossing.bits & Crossing::paint_mask];
    const glm::vec3 reflected =
        paint.albedo * (surfel.direct + glm::vec3(light) * std::max(facing, 0.0F));
    const glm::vec3 emitted =
        (surfel.crossing.bits & Crossing::shines) != 0 ? paint.emission : glm::vec3(0);
    return {reflected + emitted, 1};
  }

  /// Light spreads as it propagates, and so meets more surfaces than straight lines do; w counts
  /// those. Only their radiance is taken from it, and their share of the view from `sky`, which
  /// conserves energy.
  Bounce gather(size_t node, const glm::vec4& sky) const {
    glm::vec4 sum(0);
    for (const BulkVector<glm::vec4>& light : arriving_) sum += light[node];
    const glm::vec4 radiance(glm::vec3(sum) / (sum.w + 1e-6F), 0);
    glm::vec4 unevenness(0);
    for (size_t octant = 0; octant < arriving_.size(); ++octant) {
      const glm::vec4& light = arriving_[octant][node];
      // The directions of an octant average to a half along each axis.
      unevenness +=
          glm::vec4(signs_of(octant), 0) * (0.5F * (sum_of(light) - light.w * sum_of(radiance)));
    }
    const float share = std::max(1 - sky.w, 0.0F);
    return {radiance * share, unevenness * (share / (sum.w + 1e-6F)) -
                                  glm::vec4(glm::vec3(sky), 0) * sum_of(radiance)};
  }

  /// What comes from an octant is the mean of what the node's three links into it bring.
  void propagate(size_t octant) {
    const glm::ivec3 size = grid_.lattice.size;
    const glm::ivec3 signs = signs_of(octant);
    const glm::ivec3 step = grid_.lattice.strides() * signs;
    const glm::ivec3 outermost = glm::max(signs, 0) * (size - 1) * grid_.lattice.strides();
    BulkVector<glm::vec4>& light = arriving_[octant];
    if (light.empty()) light.assign(bounces_.size(), glm::vec4(0));
    for (int z = 1; z < size.z; ++z) {
      for (int y = 1; y < size.y; ++y) {
        int node = outermost.x + outermost.y + outermost.z - y * step.y - z * step.z;
        for (int x = 1; x < size.x; ++x) {
          node -= step.x;
          const uint32_t blocked = grid_.blocked[node];
          const auto through = [&](int axis) -> const glm::vec4& {
            const uint32_t link = 1U << (2 * axis + (signs[axis] < 0 ? 1 : 0));
            return (blocked & link) == 0
                       ? light[node + step[axis]]
                       : surfels_[first_surfels_[node] + std::popcount(blocked & (link - 1))]
                             .radiance;
          };
          // The last term keeps what fades clear of subnormal numbers, which are slow.
          light[node] = (through(2) + through(1) + through(0)) * (1.0F / 3) + 1e-25F;
        }
      }
    }
  }

  const LinkGrid& grid_;
  std::span<const Paint> paints_;
  std::array<glm::vec3, 256> normals_;
  std::vector<Surfel> surfels_;
  std::vector<uint32_t> first_surfels_;
  std::array<BulkVector<glm::vec4>, 8> arriving_;
  std::vector<Bounce> bounces_;
};

}  // namespace

std::vector<Bounce> find_bounces(const LinkGrid& grid, std::span<const glm::vec4> sky_views,
                                 const DistantLight& distant, std::span<const Paint> paints) {
  BounceSolver solver(grid, paints);
  solver.light(sky_views, distant);
  for (int bounce = 0; bounce < 4; ++bounce) solver.add_bounce(sky_views);
  return solver.take_bounces();
}

}  // namespace diorama::render

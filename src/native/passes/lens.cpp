#include "native/passes/lens.hpp"

#include <glm/gtc/type_precision.hpp>

#include "native/passes/distances.hpp"

namespace diorama::render::native {
namespace {

/// In units of 2^-24, which may wrap around. In floats, a dim box beside a sun would be noise.
struct WideSum {
  glm::u64vec4 light{0};
  uint64_t weight = 0;

  WideSum operator+(const WideSum& other) const {
    return {light + other.light, weight + other.weight};
  }
  WideSum operator-(const WideSum& other) const {
    return {light - other.light, weight - other.weight};
  }
};

struct FocusState {
  Plane<WideSum> table;  // Entry (x, y) sums the pixels above and to the left of that corner.
  LightPlane blurred;
};

float nearness(float distance) { return distance < no_distance ? 1 / distance : 0; }

/// One over the distance that is sharp. If the middle is empty, it looks outwards along a spiral.
float find_focus(const Options::Focus& options, const Plane<float>& distances) {
  float focus = options.distance > 0 ? 1 / options.distance : 0;
  for (int i = 0; i < 32 && focus == 0; ++i) {
    const glm::dvec2 place = 0.5 + glm::dvec2(std::cos(2.4 * i), std::sin(2.4 * i)) * (i / 80.0);
    const glm::ivec2 pixel = place * glm::dvec2(distances.size());
    focus = nearness(distances.at(pixel.x, pixel.y));
  }
  return focus;
}

/// A pixel counts by how blurred it is, so that what is sharp gets no halo.
void sum_areas(const LightPlane& light, absl::FunctionRef<float(uint32_t, uint32_t)> radius_at,
               Plane<WideSum>& table) {
  const glm::uvec2 size = light.size();
  table.resize(size + 1U);
  std::fill_n(table.row(0), size.x + 1, WideSum());
  for_each_row(size.y, [&](uint32_t y) {
    WideSum* sums = table.row(y + 1);
    sums[0] = {};
    for (uint32_t x = 0; x < size.x; ++x) {
      const float radius = std::min(radius_at(x, y), 16.0F);
      const auto weight = static_cast<uint64_t>(radius * radius + 1.5F);
      const glm::i64vec4 steps = glm::max(light.row(y)[x], 0.0F) * 0x1p24F;
      sums[x + 1] = sums[x] + WideSum{glm::u64vec4(steps) * weight, weight};
    }
  });
  constexpr size_t columns_per_task = 64;
  parallel_chunks(size.x + 1, columns_per_task, [&](size_t begin, size_t end) {
    for (uint32_t y = 1; y <= size.y; ++y) {
      for (size_t x = begin; x < end; ++x) table.row(y)[x] = table.row(y)[x] + table.row(y - 1)[x];
    }
  });
}

glm::vec4 box_mean(const Plane<WideSum>& table, glm::ivec2 pixel, int radius) {
  const glm::ivec2 low = pixel - radius;
  const glm::ivec2 high = pixel + radius + 1;
  const WideSum sum = table.at(low.x, low.y) + table.at(high.x, high.y) - table.at(high.x, low.y) -
                      table.at(low.x, high.y);
  return glm::vec4(glm::i64vec4(sum.light)) * (0x1p-24F / static_cast<float>(sum.weight));
}

}  // namespace

const LightPlane* blur_by_depth(const Frame& frame, const LightPlane& light,
                                const Plane<float>& distances) {
  const Options::Focus& options = frame.plan.options.focus;
  const float focus = options.blur > 0 ? find_focus(options, distances) : 0;
  if (!(focus > 0)) return nullptr;
  const PassTimer timer = frame.time("depth of field");
  const float at_infinity = options.blur / 100 * static_cast<float>(light.size().y);
  // A thin lens blurs without bound towards the eye; past a point that only smears.
  const auto radius_at = [&](uint32_t x, uint32_t y) {
    return at_infinity * std::min(4.0F, std::abs(1 - nearness(distances.row(y)[x]) / focus));
  };
  auto& state = frame.lasting.get<FocusState>();
  sum_areas(light, radius_at, state.table);
  state.blurred.resize(light.size());
  for_each_row(light.size().y, [&](uint32_t y) {
    for (uint32_t x = 0; x < light.size().x; ++x) {
      const float radius = radius_at(x, y);
      const auto whole = static_cast<int>(radius);
      state.blurred.row(y)[x] =
          glm::mix(box_mean(state.table, {x, y}, whole), box_mean(state.table, {x, y}, whole + 1),
                   radius - static_cast<float>(whole));
    }
  });
  return &state.blurred;
}

std::optional<float> meter_light(const Plan& plan, const LightPlane& light) {
  if (!plan.options.tone.automatic) return std::nullopt;
  constexpr int probes_a_side = 64;
  constexpr double middle_grey = 0.18;
  glm::dvec2 sum(0);  // Of the logarithms, and of their weights.
  for (int i = 0; i < probes_a_side * probes_a_side; ++i) {
    const glm::vec2 place =
        (glm::vec2(i % probes_a_side, i / probes_a_side) + 0.5F) / float{probes_a_side};
    const glm::vec4 probe = light.sample(place * glm::vec2(light.size()));
    const float luminance =
        glm::dot(glm::vec3(probe), {0.2126F, 0.7152F, 0.0722F}) / std::max(probe.a, 1e-6F);
    // Pure black says nothing about the light, and has no logarithm.
    if (luminance > 0) sum += double{probe.a} * glm::dvec2(std::log2(luminance), 1);
  }
  const auto wanted = static_cast<float>(
      sum.y > 0 ? std::clamp(std::log2(middle_grey) - sum.x / sum.y, -16.0, 16.0) : 0);
  const std::optional<EarlierExposure>& earlier = plan.output.earlier_exposure;
  return earlier ? std::lerp(wanted, earlier->stops, earlier->share(plan.options.tone)) : wanted;
}

}  // namespace diorama::render::native

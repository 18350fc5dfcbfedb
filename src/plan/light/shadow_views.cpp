#include "plan/light/shadow_views.hpp"

#include <algorithm>
#include <cmath>

#include <glm/ext/matrix_transform.hpp>
#include <glm/gtc/quaternion.hpp>

namespace diorama::render {
namespace {

/// Rounds up to a quarter of an octave.
double coarsely(double length) { return std::exp2(std::ceil(4 * std::log2(length)) / 4); }

glm::quat facing(const glm::dvec3& direction) { return look_at({0, 0, 0}, direction).orientation; }

/// Looks along `direction` at a sphere, from outside the scene so that every caster counts.
View parallel_view(const glm::dvec3& direction, const glm::dvec3& center, double radius,
                   const Box& bounds, int size) {
  const glm::quat orientation = facing(direction);
  const glm::dmat3 axes = glm::mat3_cast(glm::normalize(glm::dquat(orientation)));
  const double width = coarsely(2.1 * radius);
  const double stride = width / size * std::max(1, size / 32);
  const double depth = coarsely(glm::length(bounds.size()));
  const glm::dvec2 across = glm::round(glm::dvec2(center * axes) / stride) * stride;
  const double back = (std::ceil(2 * glm::dot(bounds.center(), axes[2]) / depth) + 1.1) * depth / 2;
  return {axes * glm::dvec3(across, back),
          orientation,
          {.projection = Projection::orthographic, .height = static_cast<float>(width)}};
}

std::vector<ShadowView> cascades(const glm::dvec3& direction, const PlacedView& camera,
                                 const Box& bounds, const Options::Shadows& options) {
  const double scene_radius = glm::length(bounds.size()) / 2;
  const ShadowView whole{
      parallel_view(direction, bounds.center(), scene_radius, bounds, options.size), INFINITY};
  const glm::dvec3& eye = camera.position;
  const double far = coarsely(glm::length(glm::max(eye - bounds.min, bounds.max - eye)));
  const double near =
      coarsely(std::max(glm::distance(eye, glm::clamp(eye, bounds.min, bounds.max)), far / 200));
  const int count =
      std::clamp(static_cast<int>(std::ceil(std::log2(far / near) / 2)), 1, options.cascades);
  const glm::dvec3 forward = camera.forward();
  // A parallel view is as wide near as far, so one map serves it best.
  const double cosine = camera.data.eye.w != 0 ? 1 / camera.longest_ray() : 0;

  std::vector<ShadowView> views;
  for (int index = 1; index < count && cosine > 0; ++index) {
    // This sphere holds the cone of the view, from the eye as far as `reach`.
    const double reach = near * std::pow(far / near, static_cast<double>(index) / count);
    const double along = reach * std::min(cosine, 0.5 / cosine);
    const double radius = std::sqrt(reach * reach + along * along - 2 * reach * along * cosine);
    if (radius >= scene_radius) break;
    views.push_back({parallel_view(direction, eye + forward * along, radius, bounds, options.size),
                     static_cast<float>(reach)});
  }
  views.push_back(whole);
  return views;
}

uint32_t shadow_map_size(const PlacedLight& light, const Options::Shadows& options) {
  return static_cast<uint32_t>(light.data.position.w == 0 ? options.size : options.size / 2);
}

std::vector<ShadowView> shadow_views(const PlacedLight& light, const PlacedView& camera,
                                     const Box& bounds, const Options::Shadows& options) {
  const LightData& data = light.data;
  if (data.position.w == 0) return cascades(-glm::dvec3(data.position), camera, bounds, options);

  // The margin leaves room for filtering and for the biases.
  const float margin = 1 + 12.0F / static_cast<float>(shadow_map_size(light, options));
  const auto cone = [&](const glm::dvec3& direction, float slope) {
    return ShadowView{{light.position,
                       facing(direction),
                       {.vertical_angle = 2 * std::atan(slope * margin),
                        .far = 1 / std::sqrt(data.inverse_range_squared)}}};
  };
  const float scale = glm::length(data.axis);
  const float cosine = scale > 0 ? -data.cone_offset / scale : -1;
  if (cosine > 0.4F)
    return {
        cone(data.axis, std::max(std::sqrt(std::max(1 - cosine * cosine, 0.0F)) / cosine, 0.01F))};
  return {cone({1, 0, 0}, 1),  cone({-1, 0, 0}, 1), cone({0, 1, 0}, 1),
          cone({0, -1, 0}, 1), cone({0, 0, 1}, 1),  cone({0, 0, -1}, 1)};
}

/// Directional lights come first, and then the others by how bright they are from the camera. A
/// light whose range misses the view needs no map.
std::vector<PlacedLight*> choose_lights(std::span<PlacedLight> lights, const PlacedView& view,
                                        size_t most) {
  std::vector<PlacedLight*> chosen;
  for (PlacedLight& light : lights) {
    const double range = 1 / std::sqrt(light.data.inverse_range_squared);
    const auto reaches = [&](const glm::dvec4& plane) {
      return glm::dot(plane, {light.position, 1}) >= -range;
    };
    if (light.data.intensity != glm::vec3(0) &&
        std::ranges::all_of(view.data.frustum.planes, reaches))
      chosen.push_back(&light);
  }
  std::ranges::stable_sort(chosen, std::greater(), [&](const PlacedLight* light) {
    const double distance =
        light->data.position.w == 0 ? 1 : glm::distance(light->position, view.position);
    return std::pair(light->data.position.w == 0,
                     glm::length(light->data.intensity) / (distance * distance + 1e-9));
  });
  chosen.resize(std::min(chosen.size(), most));
  return chosen;
}

}  // namespace

ShadowPlan plan_shadows(std::vector<PlacedLight> lights, const PlacedView& camera,
                        const Box& bounds, const Options::Shadows& options, float lod_error) {
  ShadowPlan plan{std::move(lights)};
  if (!options.enabled || !std::isnormal(glm::length(bounds.size()))) return plan;
  for (PlacedLight* light : choose_lights(plan.lights, camera, options.lights)) {
    light->data.first_shadow = static_cast<uint32_t>(plan.views.size());
    for (ShadowView& one : shadow_views(*light, camera, bounds, options)) {
      one.lod_error = lod_error;
      one.placed = place_view(one.view, glm::uvec2(shadow_map_size(*light, options)), bounds);
      plan.views.push_back(one);
      ++light->data.shadow_count;
    }
  }
  return plan;
}

ShadowMapData describe_map(const ShadowView& drawn, const glm::dvec3& camera, uint32_t entry) {
  const ViewData& data = drawn.placed.data;
  return {glm::translate(glm::dmat4(data.clip_from_world), camera - drawn.placed.position),
          data.pixel_size, drawn.reach, entry, static_cast<float>(data.resolution.x)};
}

}  // namespace diorama::render

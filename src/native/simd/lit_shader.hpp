#pragma once

#include "native/simd/material_shader.hpp"

HWY_BEFORE_NAMESPACE();
namespace diorama::render::native::HWY_NAMESPACE {

/// Lights a material, as the surface shaders of the Vulkan back end do. With no material, it still
/// knows the light at any point.
struct LitShader : MaterialShader {
  HWY_INLINE LitShader(const MaterialShader& base, const Lighting& light)
      : MaterialShader(base), sources(light), plan(light.plan), lighting(light.plan.light.data) {}

  /// One with no material.
  static LitShader in_view(const PlacedView& view, const Lighting& light);

  // What the formulas read.
  HWY_INLINE Vec3 read_albedo_table(const Vec2& place) const {
    return Vec3(sample_halves(sources.environment.albedo_table, place));
  }
  HWY_INLINE Vec4 read_reflection(const Vec3& direction, Float level) const {
    return sample_cube(sources.environment.reflection, direction, level);
  }
  HWY_INLINE Vec4 read_irradiance(const Vec3& direction) const {
    return sample_cube(sources.environment.irradiance, direction);
  }
  HWY_INLINE Float filter_shadow(uint entry, float /*size*/, const Vec2& uv, Float depth) const {
    return filter_depths(*sources.shadows.depths[entry], uv, depth);
  }
  Vec3 panorama_light(const Vec2& place) const;
  Vec4 read_backdrop(const Vec2& uv, Float level) const;

#include "shading/ambient.h"
#include "shading/environment.h"
#include "shading/glass.h"
#include "shading/ground.h"
#include "shading/lighting.h"
#include "shading/shadows.h"

  struct Shaded {
    Vec3 light;    ///< All but what is seen through the surface.
    Vec3 through;  ///< The share of the light behind it that passes straight through.
  };

  /// Call `load_color` and `load_frame` before these two.
  Shaded shade(const Vec3& base_color);
  /// With the refracted `backdrop`, premultiplied.
  Vec4 shade_glass(const Vec3& base_color);

  /// The light that the fog before a point adds, and in w the share that it lets through.
  Vec4 fog_at(const Vec2& place, Float distance) const;

  /// What empty samples show, premultiplied: the sky, the fog before it, and shadows on the ground.
  Vec4 background_at(const Vec2& place);

  /// The share of `light` that reaches the `wanted` lanes of `position`.
  Float unshadowed(const LightData& light, const Vec3& position, const Vec3& normal, Bool wanted);

  /// Calls `visit` with each light that may reach a point, and with the lanes for which it may.
  template <class Visit>
  HWY_INLINE void for_each_light(const Vec2& place, const Vec3& position, const Visit& visit) {
    const LightGrid& grid = plan.light.grid;
    for (uint32_t i = 0; i < lighting.light_count; ++i) visit(grid.lights[i], Bool(true));
    if (grid.cells.empty()) return;
    for_each_distinct(cell_at(place, position), Bool(true), [&](uint32_t cell, Bool lanes) {
      for (uint32_t i = grid.cells[cell]; i < grid.cells[cell + 1]; ++i)
        visit(grid.lights[grid.cells[i]], lanes);
    });
  }

  Uint cell_at(const Vec2& place, const Vec3& position) const;
  Uint choose_shadow_map(const LightData& light, const Vec3& position);
  Occlusion occlusion_at(const Vec2& place, Float distance, Float& confidence);
  Occlusion find_occlusion();
  Vec4 find_reflections();
  Vec3 scattered_light(const Surface& surface, const Response& response);
  Vec3 punctual_lights(const Surface& surface, const Response& response);
  Vec3 debug_color(const Surface& surface, Float open);
  Float ground_shade(const Vec2& place);

  const Lighting& sources;
  const Plan& plan;
  const LightingData& lighting;
  std::span<const LightPlane> backdrop;
};

}  // namespace diorama::render::native::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

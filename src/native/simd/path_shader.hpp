#pragma once

#include "native/simd/hits.hpp"
#include "native/simd/lit_shader.hpp"

HWY_BEFORE_NAMESPACE();
namespace diorama::render::native::HWY_NAMESPACE {

/// Takes one step of a path in each lane. It gives path.h the lights and the shadow rays.
struct PathShader : LitShader {
  explicit PathShader(const PathJob& path_job);

  // What the formulas read.
  HWY_INLINE const LightData& read_light(uint index) const { return plan.light.all[index]; }
  HWY_INLINE Float read_light_table(Uint index) const {
    return gather(sources.environment.light_table.data(), Int(index));
  }
  Vec3 find_transmittance(const Ray& ray, Bool passes_fronts, bool passes_any_glass) const;

#include "shading/light_samples.h"

  LightSample sample_emitters(const Vec3& position, const Vec2& random) const;
  LightSample sample_punctual_lights(const Vec3& position, const Vec3& normal, Float back_share,
                                     const Vec2& choice, const Vec2& random);

#include "shading/path.h"

  const PathJob& job;
  PathSettings settings;
  uint kinds_of_light;
  struct {
    glm::vec3 camera;
    uint light_count;
    float light_spread;
  } rays;
  size_t used_lanes = lane_count;  ///< The others take no rays.
};

}  // namespace diorama::render::native::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

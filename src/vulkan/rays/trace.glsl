// Follows rays through the scene. Masked, blended and transmissive surfaces are tested at each hit.

#include "shading/sequence.h"
#include "vulkan/rays/hit.glsl"

// A macro, since whether the hit is committed must be a constant.
#define HIT_OF(query, committed)                                        \
  Hit(uint(rayQueryGetIntersectionInstanceIdEXT(query, committed)),     \
      uint(rayQueryGetIntersectionPrimitiveIndexEXT(query, committed)), \
      rayQueryGetIntersectionBarycentricsEXT(query, committed),         \
      rayQueryGetIntersectionFrontFaceEXT(query, committed),            \
      rayQueryGetIntersectionTEXT(query, committed))

// A ray query is undefined for any other.
bool is_valid(Ray ray) {
  return dot(ray.direction, ray.direction) > 0.0 && ray.far > 0.0 &&
         dot(abs(ray.origin) + abs(ray.direction), vec3(1.0)) < 1e37;
}

#define START_QUERY(query, ray, flags, mask)                                              \
  rayQueryInitializeEXT(query, accelerationStructureEXT(rays.top_structure), flags, mask, \
                        ray.origin + rays.camera, 0.0, ray.direction, ray.far)

// It leaves the current material as it was.
vec3 passing_share(Hit hit, bool passes_glass, bool passes_any_glass) {
  const CurrentMaterial outer = current_material;
  load_material(hit);
  const vec3 passing = passing_share(passes_glass, passes_any_glass);
  current_material = outer;
  return passing;
}

// Finds the nearest surface. One that is only partly there is hit by that share of the samples.
bool find_hit(Ray ray, uint flags, bool passes_glass, out Hit hit) {
  if (!is_valid(ray)) return false;
  rayQueryEXT query;
  START_QUERY(query, ray, flags, seen_by_rays);
  while (rayQueryProceedEXT(query)) {
    if ((features & see_through_features) == 0) continue;
    const Hit met = HIT_OF(query, false);
    const float random = random_pair(hash(hash(sequence_seed, met.instance), met.triangle)).x;
    if (random >= mean_of(passing_share(met, passes_glass, true)))
      rayQueryConfirmIntersectionEXT(query);
  }
  if (rayQueryGetIntersectionTypeEXT(query, true) == gl_RayQueryCommittedIntersectionNoneEXT)
    return false;
  hit = HIT_OF(query, true);
  return true;
}

// The share of light that travels the whole ray. Clear panes tint it, and with `passes_any_glass`
// all glass does.
vec3 find_transmittance(Ray ray, bool passes_fronts, bool passes_any_glass) {
  const uint flags = passes_fronts ? gl_RayFlagsCullFrontFacingTrianglesEXT : 0;
  vec3 passing = vec3(1.0);
  if (!is_valid(ray)) return passing;
  rayQueryEXT query;
  START_QUERY(query, ray, flags | gl_RayFlagsTerminateOnFirstHitEXT, casts_shadow);
  while (rayQueryProceedEXT(query)) {
    if ((features & see_through_features) == 0) continue;
    passing *= passing_share(HIT_OF(query, false), true, passes_any_glass);
    if (max_of(passing) == 0.0) rayQueryConfirmIntersectionEXT(query);
  }
  return rayQueryGetIntersectionTypeEXT(query, true) == gl_RayQueryCommittedIntersectionNoneEXT
             ? passing
             : vec3(0.0);
}

// Follows rays through the scene. Masked, blended and transmissive surfaces are tested at each hit.

#include "vulkan/rays/hit.glsl"
#include "vulkan/shaders/random.glsl"

const uint see_through_features = feature_masked | feature_blended | feature_transmission;

struct Ray {
  vec3 origin;
  vec3 direction;
  float near;
  float far;
};

// A macro, since whether the hit is committed must be a constant.
#define HIT_OF(query, committed)                                        \
  Hit(uint(rayQueryGetIntersectionInstanceIdEXT(query, committed)),     \
      uint(rayQueryGetIntersectionPrimitiveIndexEXT(query, committed)), \
      rayQueryGetIntersectionBarycentricsEXT(query, committed),         \
      rayQueryGetIntersectionFrontFaceEXT(query, committed),            \
      rayQueryGetIntersectionTEXT(query, committed))

// A ray query is undefined for any other.
bool is_valid(Ray ray) {
  return dot(ray.direction, ray.direction) > 0.0 && ray.near < ray.far &&
         dot(abs(ray.origin) + abs(ray.direction), vec3(1.0)) < 1e37;
}

#define START_QUERY(query, ray, flags, mask)                                              \
  rayQueryInitializeEXT(query, accelerationStructureEXT(rays.top_structure), flags, mask, \
                        ray.origin + rays.camera, ray.near, ray.direction, ray.far)

// What the loaded glass lets straight through, if it is a clear pane or `takes_any`.
vec3 glass_tint(vec3 base_color, bool takes_any) {
  Surface surface;
  find_reflectance(surface);
  if (!takes_any && !is_clear_pane(surface.roughness)) return vec3(0.0);
  find_interior(surface);
  // A ray meets a volume twice.
  const vec3 color = HAS(feature_volume)
                         ? sqrt(base_color) * exp(-0.5 * surface.absorption * surface.thickness)
                         : base_color;
  // Paths through a pane lose what it reflects, and their samples of lights must agree.
  return color * (takes_any ? vec3(1.0) : 1.0 - surface.dielectric_f0) *
         (surface.transmission * (1.0 - surface.metallic));
}

// The share of light that passes a surface unscattered. It leaves the current material as it was.
vec3 passing_share(Hit hit, bool passes_glass, bool passes_any_glass) {
  const CurrentMaterial outer = current_material;
  load_material(hit);
  const vec4 base_color = find_base_color();
  const float present = presence(base_color.a);
  vec3 passing = vec3(1.0 - present);
  if (passes_glass && HAS(feature_transmission))
    passing += present * glass_tint(saturate(base_color.rgb), passes_any_glass);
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
vec3 find_transmittance(Ray ray, uint flags, bool passes_any_glass) {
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

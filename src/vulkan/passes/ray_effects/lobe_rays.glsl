// Finds what one lobe of a surface in view receives: the occlusion and the soft shadows of the
// environment, the light of emitters, and what other surfaces reflect.

#include "vulkan/passes/probes/bounce.glsl"

// A lobe without its colour. Its density stands for its shape too.
struct Lobe {
  vec3 normal;
  vec3 to_viewer;
  float roughness;
  bool is_matte;
};

vec3 lobe_direction(Lobe lobe, vec2 random) {
  if (lobe.is_matte) return diffuse_direction(lobe.normal, random);
  const vec3 facet = visible_facet(frame_around(lobe.normal), vec2(alpha_of(lobe.roughness)),
                                   lobe.to_viewer, random);
  return reflect(-lobe.to_viewer, facet);
}

float lobe_density(Lobe lobe, vec3 direction) {
  const float cosine = saturate(dot(lobe.normal, direction));
  if (lobe.is_matte) return cosine / pi;
  const float alpha = alpha_of(lobe.roughness);
  return ggx_lobe(alpha, cosine_between(lobe.normal, lobe.to_viewer), cosine,
                  saturate(dot(lobe.normal, unit(direction + lobe.to_viewer)))) *
         density_per_lobe(frame_around(lobe.normal), vec2(alpha), lobe.to_viewer, direction);
}

// A direction by the light that the environment gives the lobe from it, so that whether it is open
// estimates the share of that light which arrives.
LightSample likely_environment(Lobe lobe) {
  LightSample chosen = no_light();
  float total = 0.0;
  float random = next_pair().x;
  [[dont_unroll]] for (uint i = 0; i < 3; ++i) {
    const vec2 pair = next_pair();
    [[unroll]] for (uint way = 0; way < 2; ++way) {
      const LightSample aimed =
          way == 0 ? sample_environment(pair) : environment_towards(lobe_direction(lobe, pair));
      const float density = lobe_density(lobe, aimed.direction);
      if (prefer(mean_of(aimed.light) * density / (density + aimed.density), total, random))
        chosen = aimed;
    }
  }
  return chosen;
}

// Light from behind a face cannot reach it.
vec3 visibility_from(Face face, LightSample aimed) {
  if (max_of(aimed.light) <= 0.0) return vec3(0.0);
  aimed.direction = above(face.normal, aimed.direction);
  return find_visibility(face, aimed, true);
}

// Follows the lobe to whatever it meets. Alpha is 1 if that is nothing.
vec4 gather_along(Face face, Lobe lobe, float width) {
  const vec3 direction = lobe_direction(lobe, next_pair());
  const vec3 way = above(face.normal, direction);
  const Ray ray = Ray(leaving(face, way), way, endless);
  Hit hit;
  if (!find_hit(ray, 0, true, hit)) return vec4(0.0, 0.0, 0.0, 1.0);
  const float spread = view.pixel_size.y + 0.2 * square(lobe.roughness);
  const Face met = load_hit(hit, width + spread * hit.distance);
  vec3 light = emission_to(hit.is_front);
  const float density = lobe_density(lobe, direction);
  if (is_lit(lit_by_emitters) && density > 0.0)
    light *= share_of_sample(density, emitter_density(met, met.position - face.position));
  return vec4(storable(light + bounced_light(met, ray, hit.distance, lobe.is_matte ? 1.0 : 0.0)),
              0.0);
}

// A signal of ray_effects.h. `width` is that of a texel.
vec4 trace_lobe(Face face, Lobe lobe, float width) {
  const vec4 gathered = gather_along(face, lobe, width);
  vec4 signal = gathered;
  [[dont_unroll]] for (uint kind = lit_by_environment; kind <= lit_by_emitters; kind *= 2) {
    const bool is_environment = kind == lit_by_environment;
    // A mirror's own ray tells as much.
    if (!is_lit(kind) || (is_environment && lobe.roughness < 0.1)) continue;
    LightSample aimed = no_light();
    if (is_lit(lit_by_environment) && is_environment) aimed = likely_environment(lobe);
    if (is_lit(lit_by_emitters) && !is_environment) {
      aimed = sample_emitters(face.position, next_pair());
      const float density = lobe_density(lobe, aimed.direction);
      aimed.light *= density / aimed.density * share_of_sample(aimed.density, density);
    }
    const vec3 visibility = visibility_from(face, aimed);
    if (!is_environment) signal.rgb += storable(aimed.light * visibility);
    if (!is_environment || max_of(aimed.light) <= 0.0) continue;

    // Alpha is grey, so the colour of what arrives goes with the bounced light. Taking away a term
    // whose mean is 0 leaves no noise where all is open.
    signal.a = mean_of(visibility);
    if (!lobe.is_matte) continue;
    const vec3 whole = irradiance_on(lobe.normal).rgb;
    const vec3 sampled = aimed.light * (mean_of(whole) / mean_of(aimed.light));
    signal.rgb += sampled * visibility - whole * signal.a - (sampled - whole) * gathered.a;
  }
  return signal;
}

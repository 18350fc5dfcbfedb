// Lights the material at a fragment. Include it after declaring push constants with a
// `DrawSurfaces surfaces`.

#include "render/passes/surfaces/material.glsl"
#include "render/shaders/lighting.glsl"
#include "render/shaders/view.glsl"

struct Shaded {
  vec3 light;  // All but what is seen through the surface.
  Surface surface;
  Response response;
};

Shaded shade(vec3 base_color) {
  Shaded shaded;
  if (HAS(feature_unlit)) {
    shaded.light = storable(base_color);
    return shaded;
  }
  const Surface surface = find_surface(base_color);
  const Response response = respond(surface, -normalize(ray_through(gl_FragCoord.xy)));
  vec3 light = environment_light(surface, response);
  if (HAS(feature_emissive))
    light += MATERIAL.emissive * sample_map(emissive_map).rgb * response.below_coat;
  if (HAS(feature_punctual_lights)) {
    for (uint i = 0; i < lighting.light_count; ++i) {
      light += punctual_light(surface, response, surfaces.lights.at[i]);
    }
  }
  return Shaded(storable(light), surface, response);
}

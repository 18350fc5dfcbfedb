// Gives light_samples.h its tables, and picks emitters and punctual lights.

#include "vulkan/lighting/lighting.glsl"
#include "vulkan/lighting/panorama.glsl"
#include "vulkan/rays/trace.glsl"

LightData read_light(uint index) { return rays.lights.at[index]; }
float read_light_table(uint index) { return uintBitsToFloat(rays.environment_table.at[index]); }

#include "shading/light_samples.h"

// Picks an entry, and leaves `random` as the place within it.
uint pick_from(ADDRESS(uint) table, uint first, uint count, inout float random) {
  uint index = 0;
  while (count > 1) {
    const uint lower_half = count / 2;
    const bool is_above = random >= uintBitsToFloat(table.at[first + index + lower_half - 1]);
    index += is_above ? lower_half : 0;
    count = is_above ? count - lower_half : lower_half;
  }
  random =
      min((random - share_before(table, first, index)) / chance_of(table, first, index), 0.9999);
  return index;
}

// It leaves the current material as it was.
LightSample sample_emitters(vec3 position, vec2 random) {
  Hit hit;
  hit.instance =
      rays.emitters
          .at[rays.emitter_count + pick_from(rays.emitters, 0, rays.emitter_count, random.x)];
  hit.triangle =
      pick_from(rays.triangles, INSTANCE(hit).first_area, INSTANCE(hit).triangle_count, random.x);
  hit.weights = point_in_triangle(random);
  hit.is_front = true;
  const CurrentMaterial outer = current_material;
  const LightSample aimed = aim_at_emitter(load_hit(hit, 0.0), position);
  current_material = outer;
  return aimed;
}

LightSample sample_punctual_lights(vec3 position, vec3 normal, float back_share, vec2 choice,
                                   vec2 random) {
  return pick_punctual_light(uint(choice.y * light_stride()), position, normal, back_share,
                             choice.x, random);
}

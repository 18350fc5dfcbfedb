#version 460

// Follows one glossy ray from each texel across the guide, and takes the last frame's light where
// it passes behind a surface (McGuire and Mara, "Efficient GPU Screen-Space Ray Tracing").

#include "vulkan/passes/ray_effects/texels.glsl"
#include "vulkan/shaders/directions.glsl"

layout(local_size_x = patch_side, local_size_y = patch_side) in;
PUSH_CONSTANTS { MarchReflections pass; };
SAMPLED(first_free_sampled_slot) sampler2D earlier_light;

const uint coarse_steps_taken = 40;
const uint refinements = 5;

// A ray's ends as texels, with depth. That is linear in the picture, as they are.
struct Segment {
  vec3 start;
  vec3 end;
};

vec3 in_picture(vec4 clip) {
  return vec3((clip.xy / clip.w * 0.5 + 0.5) * view.resolution, clip.z / clip.w);
}

// The part of a ray that lies in the view.
Segment project_ray(vec3 origin, vec3 direction, float length) {
  const vec4 start = view.clip_from_world * vec4(origin, 1.0);
  const vec4 way = view.clip_from_world * vec4(direction, 0.0);
  const vec4 sides[] = {vec4(1, 0, 0, 1), vec4(-1, 0, 0, 1), vec4(0, 1, 0, 1), vec4(0, -1, 0, 1),
                        vec4(0, 0, -1, 1)};
  [[unroll]] for (int i = 0; i < 5; ++i) {
    if (dot(sides[i], way) < 0.0)
      length = min(length, 0.999 * dot(sides[i], start) / -dot(sides[i], way));
  }
  return Segment(in_picture(start), in_picture(start + way * length));
}

uvec4 guide_under(vec3 point) {
  return texelFetch(guides, clamp(ivec2(point.xy), ivec2(0), ivec2(view.resolution) - 1), 0);
}

// How far a point lies behind the plane of the surface in its texel.
float depth_behind(vec3 point) {
  const Guide guide = unpack_guide(guide_under(point));
  if (guide.distance == 0.0) return -endless;
  const vec3 offset =
      point_at(floor(point.xy) + 0.5, guide.distance) - point_at(point.xy, distance_at(point.z));
  return dot(offset, guide.face_normal);
}

// Returns whether the ray meets the front of a surface, and where.
bool march(Segment ray, float jitter, out vec3 point) {
  float before = 0.0;
  bool was_behind = false;
  for (uint i = 0; i < coarse_steps_taken; ++i) {
    // The first steps are short, to find what touches the mirror.
    const float share = pow((i + jitter) / coarse_steps_taken + 1e-6, 1.5);
    const bool is_behind = depth_behind(mix(ray.start, ray.end, share)) > 0.0;
    vec2 bounds = vec2(before, share);
    const bool has_crossed = is_behind && !was_behind;
    before = share;
    was_behind = is_behind;
    if (!has_crossed) continue;
    for (uint j = 0; j < refinements; ++j) {
      const float middle = 0.5 * (bounds.x + bounds.y);
      bounds = depth_behind(mix(ray.start, ray.end, middle)) > 0.0 ? vec2(bounds.x, middle)
                                                                   : vec2(middle, bounds.y);
    }
    point = mix(ray.start, ray.end, bounds.y);
    const float last_step =
        abs(distance_at(point.z) - distance_at(mix(ray.start, ray.end, bounds.x).z));
    if (depth_behind(point) < 4.0 * pixel_width(distance_at(point.z)) + last_step) return true;
  }
  return false;
}

vec4 reflect_picture(Guide guide, vec2 texel) {
  const vec4 nothing = vec4(0.0, 0.0, 0.0, 1.0);
  if (guide.roughness > roughest_gloss) return nothing;
  const vec3 to_viewer = -normalize(ray_through(texel));
  const vec3 facet = visible_facet(frame_around(facing(guide.gloss_normal, to_viewer)),
                                   vec2(alpha_of(guide.roughness)), to_viewer, next_pair());
  const vec3 direction = above(guide.face_normal, reflect(-to_viewer, facet));
  const float width = pixel_width(guide.distance);
  const vec3 origin = point_at(texel, guide.distance) + guide.face_normal * width;
  vec3 point;
  if (!march(project_ray(origin, direction, 8.0 * width * view.resolution.y), next_pair().x,
             point) ||
      dot(unpack_guide(guide_under(point)).face_normal, direction) > 0.0) {
    return nothing;
  }
  const vec4 clip =
      pass.earlier.clip_from_world * vec4(point_at(point.xy, distance_at(point.z)), 1.0);
  // It fades out where the picture ends, and where the lobe grows too wide for it.
  const float trust = saturate(20.0 * (1.0 - max(abs(clip.x), abs(clip.y)) / clip.w)) *
                      saturate(5.0 * (roughest_gloss - guide.roughness));
  if (!(clip.w > 0.0)) return nothing;
  const vec4 light = textureLod(earlier_light, clip.xy / clip.w * 0.5 + 0.5, 0.0) * trust;
  return vec4(light.rgb, 1.0 - light.a);
}

void main() {
  ivec2 texel;
  if (!find_texel(gl_GlobalInvocationID.xy, pass.frame, texel)) return;
  const Guide guide = unpack_guide(texelFetch(guides, texel, 0));
  if (guide.distance != 0.0) imageStore(signals_0, texel, reflect_picture(guide, texel + 0.5));
}

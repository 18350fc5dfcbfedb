// Follows a glossy ray across the guide, and takes the last frame's light where it passes behind a
// surface (McGuire and Mara, "Efficient GPU Screen-Space Ray Tracing"). Define first: view.h's
// needs; face_under, which gives the face's normal and its distance in the texel that holds a
// point, or a distance of 0; and read_earlier_light, which takes a place from 0 to 1.
#ifndef DIORAMA_SHADING_SCREEN_REFLECTIONS_H
#define DIORAMA_SHADING_SCREEN_REFLECTIONS_H

#include "shading/directions.h"
#include "shading/guide.h"
#include "shading/view.h"

CONSTANT int coarse_steps_taken = 40;
CONSTANT int refinements = 5;

// A ray's ends as texels, with depth. That is linear in the picture, as they are.
struct Segment {
  Vec3 start;
  Vec3 end;
};

Vec3 in_picture(Vec4 clip) {
  return Vec3((Vec2(clip) / clip.w * 0.5 + 0.5) * Vec2(view.resolution), clip.z / clip.w);
}

// Shortens `reach` so that the ray stays on the inner side of a plane of the frustum.
Float reach_within(Vec4 plane, Vec4 start, Vec4 way, Float reach) {
  return select(dot(plane, way) < 0.0, min(reach, 0.999 * dot(plane, start) / -dot(plane, way)),
                reach);
}

// The part of a ray that lies in the view.
Segment project_ray(Vec3 origin, Vec3 direction, Float reach) {
  const Vec4 start = view.clip_from_world * Vec4(origin, 1.0);
  const Vec4 way = view.clip_from_world * Vec4(direction, 0.0);
  reach = reach_within(Vec4(1.0, 0.0, 0.0, 1.0), start, way, reach);
  reach = reach_within(Vec4(-1.0, 0.0, 0.0, 1.0), start, way, reach);
  reach = reach_within(Vec4(0.0, 1.0, 0.0, 1.0), start, way, reach);
  reach = reach_within(Vec4(0.0, -1.0, 0.0, 1.0), start, way, reach);
  reach = reach_within(Vec4(0.0, 0.0, -1.0, 1.0), start, way, reach);
  return Segment(in_picture(start), in_picture(start + way * reach));
}

// How far a point lies behind the plane of the surface in its texel.
Float depth_behind(Vec3 point) {
  const Vec4 face = face_under(Vec2(point));
  const Vec3 offset =
      point_at(floor(Vec2(point)) + 0.5, face.w) - point_at(Vec2(point), distance_at(point.z));
  return select(face.w == 0.0, -endless, dot(offset, Vec3(face)));
}

// Bisects a step in which the ray went behind a surface. Returns whether it went through that.
Bool find_crossing(Segment ray, Float before, Float after, INOUT(Vec3) point) {
  for (int i = 0; i < refinements; ++i) {
    const Float middle = 0.5 * (before + after);
    const Bool is_behind = depth_behind(mix(ray.start, ray.end, middle)) > 0.0;
    before = select(is_behind, before, middle);
    after = select(is_behind, middle, after);
  }
  point = mix(ray.start, ray.end, after);
  const Float last_step =
      abs(distance_at(point.z) - distance_at(mix(ray.start, ray.end, before).z));
  return depth_behind(point) < 4.0 * pixel_width(distance_at(point.z)) + last_step;
}

// Returns whether a `wanted` ray meets a surface, and where.
Bool march(Segment ray, Float jitter, Bool wanted, INOUT(Vec3) point) {
  Bool is_searching = wanted;
  Bool was_behind = Bool(false);
  Float before = 0.0;
  for (int i = 0; i < coarse_steps_taken && in_any_lane(is_searching); ++i) {
    // The first steps are short, to find what touches the mirror.
    const Float share = pow((float(i) + jitter) / float(coarse_steps_taken) + 1e-6, 1.5);
    const Bool is_behind = depth_behind(mix(ray.start, ray.end, share)) > 0.0;
    const Bool has_crossed = is_searching && is_behind && !was_behind;
    if (in_any_lane(has_crossed)) {
      Vec3 crossing = point;
      const Bool is_met = has_crossed && find_crossing(ray, before, share, crossing);
      point = select(is_met, crossing, point);
      is_searching = is_searching && !is_met;
    }
    before = share;
    was_behind = is_behind;
  }
  return wanted && !is_searching;
}

// The light that a texel's smoothest lobe reflects from the picture, and in w the share of the
// environment's that is left. `lobe` is its normal and roughness. `random` picks the ray and its
// steps.
Vec4 reflect_picture(Vec2 texel, Vec4 face, Vec4 lobe, Reprojection earlier, Vec3 random) {
  const Vec4 nothing = Vec4(0.0, 0.0, 0.0, 1.0);
  const Bool wanted = !(face.w == 0.0) && lobe.w <= roughest_gloss;
  if (!in_any_lane(wanted)) return nothing;
  const Vec3 to_viewer = -normalize(ray_through(texel));
  const Vec3 facet = visible_facet(frame_around(facing(Vec3(lobe), to_viewer)),
                                   Vec2(alpha_of(lobe.w)), to_viewer, Vec2(random));
  const Vec3 direction = above(Vec3(face), reflect(-to_viewer, facet));
  const Float width = pixel_width(face.w);
  const Segment ray = project_ray(point_at(texel, face.w) + Vec3(face) * width, direction,
                                  8.0 * width * float(view.resolution.y));
  Vec3 point = ray.start;
  const Bool is_met = march(ray, random.z, wanted, point);
  if (!in_any_lane(is_met)) return nothing;

  const Vec4 clip =
      earlier.clip_from_world * Vec4(point_at(Vec2(point), distance_at(point.z)), 1.0);
  // It fades out where the picture ends, and where the lobe grows too wide for it.
  const Float trust = saturate(20.0 * (1.0 - max(abs(clip.x), abs(clip.y)) / clip.w)) *
                      saturate(5.0 * (roughest_gloss - lobe.w));
  const Vec4 light = read_earlier_light(Vec2(clip) / clip.w * 0.5 + 0.5) * trust;
  const Bool shows = is_met && clip.w > 0.0 && dot(Vec3(face_under(Vec2(point))), direction) <= 0.0;
  return select(shows, Vec4(Vec3(light), 1.0 - light.w), nothing);
}

#endif

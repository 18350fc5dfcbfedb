// Follows a pixel into the history, drops what has been uncovered, and keeps the rest within the
// colours now around it (Karis, "High Quality Temporal Supersampling"). Define first: view.h's
// needs, and read_earlier_light and read_earlier_distance, which take a place in pixels.
#ifndef DIORAMA_SHADING_HISTORY_H
#define DIORAMA_SHADING_HISTORY_H

#include "shading/view.h"

// Catmull-Rom without its corners, from five bilinear samples. Bilinear alone blurs every frame.
Vec4 sample_history(Vec2 place) {
  const Vec2 center = floor(place - 0.5) + 0.5;
  const Vec2 t = place - center;
  const Vec2 before = -0.5 * t * (1.0 - t) * (1.0 - t);
  const Vec2 after = -0.5 * t * t * (1.0 - t);
  const Vec2 inner = 1.0 - before - after;
  const Vec2 middle = center + t * (0.5 + t * (2.0 - 1.5 * t)) / inner;
  const Vec3 taps[] = {Vec3(middle, inner.x * inner.y),
                       Vec3(center.x - 1.0, middle.y, before.x * inner.y),
                       Vec3(center.x + 2.0, middle.y, after.x * inner.y),
                       Vec3(middle.x, center.y - 1.0, before.y * inner.x),
                       Vec3(middle.x, center.y + 2.0, after.y * inner.x)};
  Vec4 sum = Vec4(0.0);
  Float total = 0.0;
  // NOLINTNEXTLINE(modernize-loop-convert): GLSL has no other loop.
  UNROLLED for (int i = 0; i < 5; ++i) {
    sum += taps[i].z * read_earlier_light(Vec2(taps[i]));
    total += taps[i].z;
  }
  return sum * (1.0 / total);
}

// Returns whether the history saw a surface, and moves `place` as that has moved. The surface lies
// at `distance` through `pixel` of the jittered view, and came from `way_back`.
Bool find_earlier_place(Reprojection earlier, Vec2 jitter, Vec2 pixel, Float distance,
                        Vec3 way_back, INOUT(Vec2) place) {
  const Bool is_far = distance == endless;
  const Vec4 point = Vec4(point_at(pixel, select(is_far, view.eye.w, distance)) + way_back,
                          select(is_far, 1.0 - view.eye.w, 1.0));
  const Vec4 clip = earlier.clip_from_world * point;
  const Vec2 size = Vec2(view.resolution);
  place += (Vec2(clip) / clip.w * 0.5 + 0.5) * size - (pixel + jitter);
  const Float expected = select(is_far, endless, dot(point, earlier.distance_from_world));
  return clip.w > 0.0 && min(place.x, place.y) >= 0.0 && place.x <= size.x && place.y <= size.y &&
         read_earlier_distance(place) >= expected - 16.0 * pixel_width(expected);
}

// `low` and `high` bound the colours around the pixel. `weight` is that of `current`.
Vec4 blend_moving(Vec4 current, Vec4 low, Vec4 high, Vec2 place, Float weight) {
  const Vec4 earlier = min(max(sample_history(place), low), high);
  // Sparkles count for less, or they would flicker.
  const Vec2 weights =
      Vec2(weight, 1.0 - weight) / max(Vec2(max_of(Vec3(current)), max_of(Vec3(earlier))), 1.0);
  return mix(earlier, current, weights.x / (weights.x + weights.y));
}

#endif

// Finds what blocks one slice of a surface's hemisphere, from the distances around it (Therrien,
// Levesque and Gilet, "Screen Space Indirect Lighting with Visibility Bitmask"). The slice has 32
// sectors, evenly spaced in the sine of their angle from the normal.
// Define first: view.h's needs, and distance_of, which reads the texel that holds a point.
#ifndef DIORAMA_SHADING_HORIZONS_H
#define DIORAMA_SHADING_HORIZONS_H

#include "shading/view.h"

Vec3 position_at(Vec2 pixel) { return point_at(pixel, distance_of(pixel)); }

// A step along the surface, taken on the side that is likelier to belong to it.
Vec3 step_along(Vec2 pixel, Vec3 position, Vec2 way) {
  const Vec3 ahead = position_at(pixel + way) - position;
  const Vec3 behind = position - position_at(pixel - way);
  const Float at = dot(pixel, way);
  const Bool is_ahead = at < 1.0 || (at < dot(Vec2(view.resolution), way) - 1.0 &&
                                     dot(abs(ahead) - abs(behind), Vec3(1.0)) < 0.0);
  const Vec3 chosen = select(is_ahead, ahead, behind);
  return chosen * (1.0 / max(max_of(abs(chosen)), 1e-30));
}

Vec3 normal_from_distances(Vec2 pixel, Vec3 position) {
  return unit(cross(step_along(pixel, position, Vec2(0.0, 1.0)),
                    step_along(pixel, position, Vec2(1.0, 0.0))));
}

CONSTANT uint samples_per_texel = 3;

// Any square of 4x4 texels holds a whole lattice of these, so a blur of that size leaves no noise.
Vec2 lattice_sample(Vec2 pixel, uint index, Vec2 phase) {
  const Uint cell = ((Uint(pixel.x) & 3U) << 2) + (Uint(pixel.y) & 3U);
  const Float number = Float(cell + 16U * index) + 0.5;
  return fract(number * Vec2(1.0 / (16.0 * samples_per_texel), 0.618034) + phase);
}

// Steps grow with the cube of their number, so half of them lie in the nearest eighth of the
// radius.
CONSTANT int steps_each_way = 6;

// A surface is taken to be this thick, for each unit that it lies aside and for each of the radius.
// The paper has one constant. The first term lets the far, sparse steps join into a solid blocker;
// both are empirical.
CONSTANT float thickness_per_reach = 1.0F;
CONSTANT float thickness_per_radius = 0.15F;

struct Slice {
  Vec3 aside;   // At right angles to the view.
  Vec3 normal;  // The surface's, turned into the slice.
  Vec3 tangent;
};

// The sector in which a direction lies. Below the horizon that is the first or the last.
Float sector_of(Slice slice, Vec3 offset, float side) {
  const Float sine = dot(unit(offset), slice.tangent);
  return 16.0 + 16.0 * select(dot(offset, slice.normal) > 0.0, sine, side);
}

Uint sectors_below(Float sector) {
  const Uint count = Uint(clamp(sector + 0.5, 0.0, 32.0));
  return select(count == 32U, Uint(~0U), (Uint(1U) << (count & 31U)) - 1U);
}

// Slices crowd together near the view's direction, so a sector counts by how far it lies from that.
// That is the Jacobian |sin| of GTAO's integral, taken at the middle of each group of four. Seen
// head-on, the 32 weights sum to 16.
Vec4 weigh_sectors(Slice slice, Uint sectors) {
  Vec4 sum = Vec4(0.0);
  UNROLLED for (int group = 0; group < 8; ++group) {
    const float sine = (float(group) - 3.5F) / 4.0F;
    const Vec3 direction = slice.normal * sqrt(1.0F - sine * sine) + slice.tangent * sine;
    sum += Vec4(direction, 1.0) *
           (abs(dot(direction, slice.aside)) * Float(bitCount((sectors >> (4 * group)) & 15U)));
  }
  return sum * (1.0 / 16.0);
}

// Returns `Occlusion::blocked`, as estimated from one slice. `random` picks it and its steps.
Vec4 find_blocked(Vec2 pixel, Vec3 position, Vec3 normal, Float texel, float radius, Vec2 random) {
  const Vec2 way = Vec2(cos(pi * random.x), sin(pi * random.x));
  const Vec3 to_viewer = -normalize(ray_through(pixel));
  const Vec3 across = view.ray_from_pixel * Vec3(way, 0.0) + view.start_from_pixel * Vec3(way, 0.0);
  Slice slice;
  slice.aside = unit(across - to_viewer * dot(across, to_viewer));
  const Vec2 flat_normal = Vec2(dot(normal, slice.aside), max(dot(normal, to_viewer), 1e-3));
  const Vec2 lean = normalize(flat_normal);
  slice.normal = slice.aside * lean.x + to_viewer * lean.y;
  slice.tangent = slice.aside * lean.y - to_viewer * lean.x;

  // All reads come first, so that none waits for a branch.
  Vec3 fronts[2 * steps_each_way];
  Float reaches[2 * steps_each_way];
  UNROLLED for (int i = 0; i < 2 * steps_each_way; ++i) {
    const float side = i < steps_each_way ? 1.0F : -1.0F;
    const Float share =
        (float(i % steps_each_way) + fract(random.y + 0.25 * side)) * (1.0 / steps_each_way);
    const Float reach = 1.0 + radius * share * square(share);
    const Vec2 place = floor(pixel + way * (side * reach)) + 0.5;
    const Vec3 front = position_at(place) - position;
    // Rounding to a texel leaves the slice, so the surface's own plane is ruled out exactly.
    // The margins are empirical: 0.3 texels for rounding, and 3° for the facets of a curved mesh.
    const Bool counts = dot(front, normal) > 0.3 * texel + 0.05 * length(front) &&
                        min(place.x, place.y) > 0.0 && place.x < float(view.resolution.x) &&
                        place.y < float(view.resolution.y);
    fronts[i] = front;
    reaches[i] = select(counts, reach, 0.0);
  }

  Uint sectors = 0U;
  UNROLLED for (int i = 0; i < 2 * steps_each_way; ++i) {
    const float side = i < steps_each_way ? 1.0F : -1.0F;
    const Vec3 front = fronts[i];
    const Float reach = reaches[i];
    const Bool counts = reach > 0.0;
    if (!in_any_lane(counts)) continue;
    const Vec3 back =
        front - to_viewer * (texel * (thickness_per_reach * reach + thickness_per_radius * radius));
    const Uint between =
        sectors_below(sector_of(slice, front, side)) ^ sectors_below(sector_of(slice, back, side));
    sectors |= select(counts, between, Uint(0U));
  }
  if (!in_any_lane(sectors > 0U)) return Vec4(0.0);
  return weigh_sectors(slice, sectors) * length(flat_normal);
}

#endif

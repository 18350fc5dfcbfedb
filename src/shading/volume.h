// Reads the ambient volume. Define first: horizons.h's needs; the `VolumeShape volume`; and
// read_node, which gives a node's four words.
#ifndef DIORAMA_SHADING_VOLUME_H
#define DIORAMA_SHADING_VOLUME_H

#include "shading/horizons.h"
#include "shading/occlusion.h"

struct Surroundings {
  Vec4 sky;     // As `find_sky_views` gives it.
  Vec3 bounce;  // On the surface.
};

// How far a node's three links into a cell are free, given which corner of that it is.
Vec3 reaches_into_cell(Uint reaches, int corner) {
  const Vec3 steps = Vec3(Float(reaches >> (5 * (corner & 1)) & 31U),
                          Float(reaches >> (10 + 5 * (corner >> 1 & 1)) & 31U),
                          Float(reaches >> (20 + 5 * (corner >> 2)) & 31U));
  return steps * (1.0 / 30.0) + max(steps - 30.0, 0.0);
}

Float lies_within(Vec3 offset, Vec3 reaches) {
  return saturate(8.0 * min_of(reaches - abs(offset)));
}

// Interpolates those of the eight nodes around a point that lie before its surface and can see it.
Surroundings read_volume(Vec3 position, Vec3 normal, Vec3 to_viewer) {
  const Float lift = 0.3;
  const Vec3 on_surface = (position - volume.corner) * volume.nodes_per_unit;
  const Vec3 lifted = on_surface + (normal + 0.5 * to_viewer) * lift;
  const Vec3 place = min(max(lifted, 0.0), volume.size - 1.001F);
  const Vec3 cell = floor(place);
  const Float first = cell.x + (cell.y + cell.z * volume.size.y) * volume.size.x;
  // The outermost cells hold no surface, and fade into the open.
  const Float inside = saturate(min_of(min(lifted, volume.size - 1.0F - lifted)));
  Surroundings sum = Surroundings(Vec4(0.0), Vec3(0.0));
  Uvec4 nodes[8];
  // A node outside the corner of a room has no wall on its own links, but others in its plane have.
  Vec3 from_low = Vec3(2.0);
  Vec3 from_high = Vec3(2.0);
  UNROLLED for (int i = 0; i < 8; ++i) {
    const vec3 corner = vec3(i & 1, i >> 1 & 1, i >> 2);
    nodes[i] =
        read_node(Uint(first + (corner.x + (corner.y + corner.z * volume.size.y) * volume.size.x)));
    const Vec3 reaches = reaches_into_cell(nodes[i].w, i);
    from_low = min(from_low, reaches + 2.0F * corner);
    from_high = min(from_high, reaches + 2.0F * (1.0F - corner));
  }
  Float total = 1e-30;
  UNROLLED for (int i = 0; i < 8; ++i) {
    const vec3 corner = vec3(i & 1, i >> 1 & 1, i >> 2);
    const Uvec4 words = nodes[i];
    const Vec3 offset = place - cell - corner;
    const Vec3 nearness = 1.02 - abs(offset);
    const Float seen = lies_within(offset, reaches_into_cell(words.w, i)) *
                       (1e-6 + lies_within(offset, mix(from_low, from_high, Vec3(corner))));
    const Vec4 sky = unpackSnorm4x8(words.x);
    // Where no node passes the tests, the darkest is the safest guess.
    const Float weight = nearness.x * nearness.y * nearness.z *
                             saturate(dot(cell + corner - on_surface, normal)) * seen +
                         1e-13 / (1e-3 + sky.w);
    const Float facing = max(1.0 + 2.0 * dot(Vec3(unpackSnorm4x8(words.z)), normal), 0.0);
    sum.sky += Vec4(Vec3(sky), 1.0) * (square(sky.w) * weight);
    sum.bounce += unpack_light(words.y, facing * weight);
    total += weight;
  }
  return Surroundings(mix(Vec4(0.0, 0.0, 0.0, 1.0), sum.sky * (1.0 / total), inside),
                      sum.bounce * (inside / total));
}

// Joins a texel's screen-space occlusion with the volume's. Both may know of the same blocker, so
// the lesser open share counts.
Occlusion with_volume(OcclusionTexel texel, Vec2 pixel) {
  Occlusion occlusion = unoccluded();
  accumulate(occlusion, texel, 1.0);
  occlusion.near = saturate(occlusion.blocked.w);
  if (volume.size.x == 0.0) return occlusion;
  const Float distance = distance_of(pixel);
  const Bool counts = distance < 0.9999 * distance_to_level(pixel, volume.ground_height);
  if (!in_any_lane(counts)) return occlusion;
  const Vec3 position = point_at(pixel, distance);
  const Vec3 normal = normal_from_distances(pixel, position);
  const Surroundings around = read_volume(position, normal, -normalize(ray_through(pixel)));

  const Vec3 moment = Vec3(around.sky);
  const Float measured = saturate(around.sky.w + 2.0 * dot(moment, normal));
  // The lattice's steps take up to a tenth from an open surface.
  const Float open = select(counts, saturate(measured + 0.1 * smoothstep(0.6, 0.9, measured)), 1.0);
  const Float open_nearby = 1.0 - occlusion.near;
  const Float far = saturate(open_nearby - open);
  // ambient.h bends the normal to this. The narrower the opening, the less the normal has to say.
  const Vec3 bent = unit(moment + normal * (0.25 * square(open) + 1e-6));
  const Vec3 bending = mix(Vec3(occlusion.blocked), (normal - bent) * (8.0 / 9.0),
                           saturate(3.0 * far / max(open_nearby, 0.05)));
  occlusion.blocked = Vec4(select(counts, bending, Vec3(occlusion.blocked)), occlusion.near + far);
  // Most of what the picture finds is the bouncing surfaces themselves, and the rest hides them.
  const Float hidden = 0.25 * occlusion.near * (1.0 - open);
  occlusion.near = saturate(open - open_nearby) + hidden;
  occlusion.bounce = select(
      counts, around.bounce * ((1.0 - open - hidden) / max(1.0 - measured, 0.01)), Vec3(0.0));
  return occlusion;
}

#endif

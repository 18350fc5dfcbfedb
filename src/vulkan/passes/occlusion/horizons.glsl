// Finds what blocks one slice of a surface's hemisphere, from the distances around it (Therrien,
// Levesque and Gilet, "Screen Space Indirect Lighting with Visibility Bitmask"). The slice has 32
// sectors, evenly spaced in the sine of their angle from the normal. Define `position_at` first.

// Steps grow with the cube of their number, so half of them lie in the nearest eighth of the radius.
const int steps_each_way = 6;

// A surface is taken to be this thick, for each unit that it lies aside and for each of the radius.
// The paper has one constant. The first term lets the far, sparse steps join into a solid blocker;
// both are empirical.
const vec2 thickness_law = vec2(1.0, 0.15);

struct Slice {
  vec3 aside;   // At right angles to the view.
  vec3 normal;  // The surface's, turned into the slice.
  vec3 tangent;
};

// The sector in which a direction lies. Below the horizon that is the first or the last.
float sector_of(Slice slice, vec3 offset, float side) {
  const float sine = dot(unit(offset), slice.tangent);
  return 16.0 + 16.0 * (dot(offset, slice.normal) > 0.0 ? sine : side);
}

uint sectors_between(float a, float b) {
  const uvec2 ends = uvec2(clamp(vec2(min(a, b), max(a, b)) + 0.5, 0.0, 32.0));
  const uvec2 below = mix((uvec2(1) << min(ends, 31)) - 1, uvec2(~0u), equal(ends, uvec2(32)));
  return below.y & ~below.x;
}

// Slices crowd together near the view's direction, so a sector counts by how far it lies from that.
// That is the Jacobian |sin| of GTAO's integral, taken at the middle of each group of four. Seen
// head-on, the 32 weights sum to 16.
vec4 weigh_sectors(Slice slice, uint sectors) {
  vec4 sum = vec4(0.0);
  [[unroll]] for (int group = 0; group < 8; ++group) {
    const float sine = (group - 3.5) / 4.0;
    const vec3 direction = slice.normal * sqrt(1.0 - square(sine)) + slice.tangent * sine;
    sum += vec4(direction, 1.0) *
           (abs(dot(direction, slice.aside)) * bitCount(sectors >> 4 * group & 15));
  }
  return sum / 16.0;
}

// Returns `Occlusion::blocked`, as estimated from one slice. `random` picks it and its steps.
vec4 find_blocked(vec2 pixel, vec3 position, vec3 normal, float texel, float radius, vec2 random) {
  const vec2 way = vec2(cos(pi * random.x), sin(pi * random.x));
  const vec3 to_viewer = -normalize(ray_through(pixel));
  const vec3 across = view.ray_from_pixel * vec3(way, 0.0) + view.start_from_pixel * vec3(way, 0.0);
  Slice slice;
  slice.aside = unit(across - to_viewer * dot(across, to_viewer));
  const vec2 flat_normal = vec2(dot(normal, slice.aside), max(dot(normal, to_viewer), 1e-3));
  slice.normal = mat2x3(slice.aside, to_viewer) * normalize(flat_normal);
  slice.tangent = mat2x3(slice.aside, to_viewer) * normalize(vec2(flat_normal.y, -flat_normal.x));

  uint sectors = 0;
  [[unroll]] for (int i = 0; i < 2 * steps_each_way; ++i) {
    const float side = i < steps_each_way ? 1.0 : -1.0;
    const float share = (i % steps_each_way + fract(random.y + 0.25 * side)) / steps_each_way;
    const float reach = 1.0 + radius * share * square(share);
    const vec2 place = floor(pixel + way * (side * reach)) + 0.5;
    const vec3 front = position_at(place) - position;
    const vec3 back = front - to_viewer * (texel * dot(thickness_law, vec2(reach, radius)));
    // Rounding to a texel leaves the slice, so the surface's own plane is ruled out exactly.
    // The margins are empirical: 0.3 texels for rounding, and 3° for the facets of a curved mesh.
    const bool counts = dot(front, normal) > 0.3 * texel + 0.05 * length(front) &&
                        place == clamp(place, vec2(0.0), vec2(view.resolution));
    if (counts)
      sectors |= sectors_between(sector_of(slice, front, side), sector_of(slice, back, side));
  }
  return weigh_sectors(slice, sectors) * length(flat_normal);
}

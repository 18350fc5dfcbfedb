// Fog's densities and scattering, and the grid of froxels that holds them (Hillaire, "Physically
// Based and Unified Volumetric Rendering in Frostbite").
#ifndef DIORAMA_SHADING_FOG_H
#define DIORAMA_SHADING_FOG_H

#include "shading/fog_data.h"
#include "shading/math.h"

FORMULA Float slice_start(FogSlices slices, Float slice) {
  return slices.unit * (exp2(slices.growth * slice) - 1.0);
}

FORMULA Float slice_at(FogSlices slices, Float distance) {
  return log2(max(distance, 0.0) / slices.unit + 1.0) / slices.growth;
}

// Layer s of the sums holds the fog before slice s: its mean colour, and its optical depth. Unlike
// the light and the transmittance that follow from them, those can be interpolated.
FORMULA Float layer_of_sums(FogSlices slices, Float distance) {
  const Float last = float(fog_slice_count - 1);
  const Float slice = min(floor(slice_at(slices, distance)), last);
  const Float start = slice_start(slices, slice);
  return slice + select(slice < last,
                        saturate((distance - start) / (slice_start(slices, slice + 1.0) - start)),
                        step(2.0 * start, distance));
}

// The light that the fog adds, and in w the share that it lets through.
FORMULA Vec4 fog_of_sum(Vec4 sum) {
  const Float passing = exp(-sum.w);
  return Vec4(Vec3(sum) * (1.0 - passing), passing);
}

// `light` is premultiplied.
FORMULA Vec4 behind_fog(Vec4 light, Vec4 fog) {
  return Vec4(Vec3(light) * fog.w + Vec3(fog) * light.w, light.w);
}

// What reaches the viewer from a surface that lets the share `through` of what lies behind it pass.
// That holds its own fog already.
FORMULA Vec3 surface_behind_fog(Vec3 light, Vec3 through, Vec4 fog) {
  return light * fog.w + Vec3(fog) * (1.0 - through);
}

// Henyey and Greenstein's. The cosine is that of the angle by which light turns.
FORMULA Float fog_phase(Float anisotropy, Float cosine) {
  const Float base = 1.0 + square(anisotropy) - 2.0 * anisotropy * cosine;
  return (1.0 - square(anisotropy)) / (4.0 * pi * base * sqrt(base));
}

// Two opposite cosine lobes stand for the phase function.
FORMULA Vec3 scatter_ambient(Float anisotropy, Vec3 from_ahead, Vec3 from_behind) {
  return mix(from_behind, from_ahead, saturate(0.5 + 0.75 * anisotropy));
}

// Spreads a lamp that lies within a froxel over that froxel's `size`.
FORMULA Float lamp_in_froxel(Vec3 offset, Float size) {
  return dot(offset, offset) / (dot(offset, offset) + 0.1 * square(size));
}

CONSTANT uint samples_per_froxel = 2;

// Roberts' R3 sequence.
FORMULA Vec3 place_in_froxel(uint frame, uint index) {
  const Float number = float((frame * samples_per_froxel + index) % 4096U);
  return fract(0.25 + number * Vec3(0.8191725, 0.6710436, 0.5497005));
}

// The optical depth of the height fog along a stretch of a ray.
FORMULA Float height_fog(HeightFog fog, Vec3 start, Vec3 way, Float span) {
  const Float lowest = start.y + min(way.y * span, 0.0);
  const Float fall = abs(way.y) * span * fog.rate_of_fall;
  const Float mean = select(fall > 1e-3, (1.0 - exp(-fall)) / fall, 1.0);
  return min(fog.density * span * mean, 1e20) *
         exp(clamp((fog.height - lowest) * fog.rate_of_fall, -80.0, 40.0));
}

// Where a ray enters and leaves a shape that reaches from -1 to 1.
FORMULA Vec2 stretch_within(bool is_sphere, Vec3 start, Vec3 way) {
  if (is_sphere) {
    const Float nearest = -dot(start, way) / dot(way, way);
    const Vec3 aside = start + way * nearest;
    return nearest + Vec2(-1.0, 1.0) * sqrt(max(1.0 - dot(aside, aside), 0.0) / dot(way, way));
  }
  const Vec3 pace = 1.0 / select(lessThan(abs(way), Vec3(1e-20)), Vec3(1e-20), way);
  return Vec2(max_of(-start * pace - abs(pace)), min_of(-start * pace + abs(pace)));
}

FORMULA Float volume_fog(FogVolumeData volume, Vec3 start, Vec3 way, Float span) {
  start = volume.local_from_world * (start - Vec3(volume.center));
  way = volume.local_from_world * way;
  const Vec2 stretch = clamp(stretch_within(volume.is_sphere != 0, start, way), 0.0, span);
  const Vec3 middle = start + way * (0.5 * (stretch.x + stretch.y));
  const Float within = 1.0 - (volume.is_sphere != 0 ? length(middle) : max_of(abs(middle)));
  const Float share =
      volume.softness > 0.0F ? smoothstep(0.0, volume.softness, within) : Float(1.0);
  return select(stretch.y > stretch.x, volume.density * share * (stretch.y - stretch.x), 0.0);
}

// The length of a ray within a slice. A step of one along the view is `pace` along the ray.
FORMULA Float span_of_slice(FogSlices slices, uint slice, Float pace) {
  const Float far =
      slice + 1 < fog_slice_count ? slice_start(slices, float(slice + 1)) : Float(endless);
  return max(min(far * pace, slices.reach) - slice_start(slices, float(slice)) * pace, 0.0);
}

// The fog of one column, from the camera up to some slice.
struct FogColumn {
  Vec3 light;
  Float depth;
  Float opacity;
};

// Adds a slice, and returns the column's next layer of sums. `fog` is the slice's optical depth in
// w, and that times its colour.
FORMULA Vec4 extend_column(INOUT(FogColumn) column, Vec4 fog, Vec3 light) {
  // Nothing is seen through more, and a larger step between columns would show.
  const float thickest = 24.0F;
  // Where there is no fog yet, the colour is that which fog would have.
  const Vec3 color = select(fog.w > 0.0, Vec3(fog) / fog.w, Vec3(1.0)) * light;
  const Float stopped = exp(-column.depth) * select(fog.w > 1e-3, 1.0 - exp(-fog.w), fog.w);
  column.light += color * stopped;
  column.opacity += stopped;
  column.depth = min(column.depth + fog.w, thickest);
  return Vec4(select(column.opacity > 1e-20, column.light / column.opacity, color), column.depth);
}

#endif

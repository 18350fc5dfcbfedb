// An edge-avoiding à-trous wavelet filter. Neighbours count if they lie on the same surface and
// differ by no more than noise explains (Schied and others, "Spatiotemporal Variance-Guided
// Filtering"). Its factors were fitted to pictures of many paths. Define first: view.h's needs, and
// means_at and texel_at, which take the pixel that holds a point or the nearest.
#ifndef DIORAMA_SHADING_DENOISE_H
#define DIORAMA_SHADING_DENOISE_H

#include "shading/path_means.h"
#include "shading/view.h"

Vec2 step_to_neighbour(int i) {
  const int row = i / 3;
  return Vec2(float(i % 3 - 1), float(row - 1));
}

Float mean_gain_around(Vec2 pixel) {
  Float sum = 0.0;
  Float total = 1e-9;
  ROLLED for (int i = 0; i < 25; ++i) {
    const int row = i / 5;
    const PathMeans means = means_at(pixel + Vec2(float(i % 5 - 2), float(row - 2)));
    const Float weight =
        select(variance_of(means) > 1e-5 * means.square || means.count == 1.0, 1.0, 0.0);
    sum += weight * gain_of_stratifying(means);
    total += weight;
  }
  return clamp(sum / total, 0.02, 1.5);
}

// A few paths say little of their variance, so the neighbours' spread counts too.
NoisyTexel first_texel(Vec2 pixel) {
  Float of_paths = 0.0;
  Vec4 mean = Vec4(0.0);
  Float mean_square = 0.0;
  UNROLLED for (int i = 0; i < 9; ++i) {
    const PathMeans other = means_at(pixel + step_to_neighbour(i));
    const Vec4 value = signal_of(other);
    of_paths += (i == 4 ? 8.0 : 1.0) / 16.0 * variance_of(other);
    mean += value * (1.0 / 9.0);
    mean_square += dot(value, value) * (1.0 / 9.0);
  }
  const PathMeans own = means_at(pixel);
  const Float of_neighbours = max(mean_square - dot(mean, mean), 0.0);
  // On an edge the paths' normals disagree, and neither side's geometry holds.
  const Float flatness = smoothstep(0.9, 1.0, length(own.normal) / max(own.coverage, 1e-6));
  return NoisyTexel(
      signal_of(own), unit(own.normal), mean_distance(own),
      (of_paths + of_neighbours * 4.0 / own.count) * mean_gain_around(pixel) / own.count,
      own.coverage, flatness);
}

// One pass. `noise_left` is the share of the paths' variance that earlier passes have left.
NoisyTexel filter_texel(Vec2 pixel, float stride, float noise_left) {
  NoisyTexel own = texel_at(pixel);
  const Vec3 position = point_at(pixel, own.distance);
  const Float per_gap =
      select(own.coverage > 0.0, 1.6 / (pixel_width(own.distance) * (1.0 + stride)), 0.0);
  const Float strictness = stride <= 2.0 ? mix(0.1, 1.0, own.flatness) : Float(1.0);
  const Float per_turn = 53.0 * strictness + 1600.0 * means_at(pixel).gloss;
  Vec4 sum = own.signal;
  Float variance = own.variance;
  Float total = 1.0;
  UNROLLED for (int i = 0; i < 9; ++i) {
    if (i == 4) continue;
    const Vec2 place = pixel + step_to_neighbour(i) * stride;
    const NoisyTexel other = texel_at(place);
    const Float apart =
        per_turn * (1.0 - dot(own.normal, other.normal)) +
        abs(dot(point_at(place, other.distance) - position, own.normal)) * per_gap * strictness;
    const Vec4 difference = other.signal - own.signal;
    // A quiet pixel takes little from a noisy one.
    const Float noise =
        6.0 * noise_left *
            (own.variance + mix(other.variance, min(own.variance, other.variance), 0.7)) +
        1e-20;
    const Float likeness = exp(-apart - dot(difference, difference) / noise);
    const Bool is_inside = min(place.x, place.y) > 0.0 && place.x < float(view.resolution.x) &&
                           place.y < float(view.resolution.y);
    const Float weight = select(is_inside, (i % 2 == 0 ? 0.4 : 0.65) * likeness, 0.0);
    sum += weight * other.signal;
    variance += weight * other.variance;
    total += weight;
  }
  own.signal = sum / total;
  // A sparkle that found no like neighbours is as noisy as it was.
  own.variance = max(variance / total, own.variance / (square(total) * noise_left_by_pass));
  return own;
}

// The light, and the ground's shadow.
Vec4 denoised_light(Vec2 pixel) {
  return texel_at(pixel).signal * Vec4(detail_of(means_at(pixel)), 1.0);
}

#endif

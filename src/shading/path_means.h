// What a pixel keeps of its paths.
#ifndef DIORAMA_SHADING_PATH_MEANS_H
#define DIORAMA_SHADING_PATH_MEANS_H

#include "shading/fog.h"

// This many paths in a row are stratified together.
CONSTANT uint paths_per_batch = 8;

// The means over one pixel's paths. Those that meet nothing count as zero.
struct PathMeans {
  Vec4 light;  // Premultiplied.
  Vec3 albedo;
  Float square;  // Of its signal's length.
  Vec3 normal;
  Float distance;
  Float coverage;  // The share that met a surface.
  Float swing;   // Of the sum of its signal, with a sign that alternates from one batch of paths to
                 // the next.
  Float shadow;  // On the ground.
  Float count;
  Float gloss;  // The most that any had: from 0 to 1, how much its light depends on its normal.
};

// From the fields of a `StoredMeans`.
FORMULA PathMeans unpack_means(Vec4 light, Vec4 second, Vec4 third, Vec4 fourth) {
  return PathMeans(light, Vec3(second), second.w, Vec3(third), third.w, fourth.x, fourth.y,
                   fourth.z, floor(fourth.w), fract(fourth.w));
}

// The gloss is the fraction of the count.
FORMULA Vec4 shares_and_count_of(PathMeans means) {
  return Vec4(means.coverage, means.swing, means.shadow, means.count + min(means.gloss, 0.9));
}

// The denoiser works on light over this, so that it does not blur textures.
FORMULA Vec3 detail_of(PathMeans means) { return means.albedo + 0.01; }

FORMULA Vec4 signal_of(PathMeans means) {
  return Vec4(Vec3(means.light) / detail_of(means), means.shadow);
}

FORMULA PathMeans with_path(PathMeans means, PathMeans path) {
  const Float swing = dot(signal_of(path), Vec4(1.0)) *
                      select((Uint(means.count) & paths_per_batch) == 0U, 1.0, -1.0);
  const Float count = means.count + 1.0;
  const Float weight = 1.0 / count;
  return PathMeans(mix(means.light, path.light, weight), mix(means.albedo, path.albedo, weight),
                   mix(means.square, dot(signal_of(path), signal_of(path)), weight),
                   mix(means.normal, path.normal, weight),
                   mix(means.distance, path.distance, weight),
                   mix(means.coverage, path.coverage, weight), mix(means.swing, swing, weight),
                   mix(means.shadow, path.shadow, weight), count, max(means.gloss, path.gloss));
}

// Of one path's signal, summed over its channels.
FORMULA Float variance_of(PathMeans means) {
  return abs(means.square - dot(signal_of(means), signal_of(means)));
}

// Stratified paths are less noisy than their spread suggests, and the difference between whole
// batches shows by what factor. That is a rough estimate, to be averaged over pixels.
FORMULA Float gain_of_stratifying(PathMeans means) {
  const Bool has_whole_batches = (Uint(means.count) & (2 * paths_per_batch - 1)) == 0U;
  return select(has_whole_batches,
                square(means.swing) * means.count / (3.0 * variance_of(means) + 1e-20), 0.6);
}

// Adaptive sampling: whether a pixel sits a pass out, since its standard error is below `tolerance`
// of its signal. It still takes one in four, because its paths so far may all have missed a rare
// light.
FORMULA Bool has_settled(PathMeans means, uint earlier_samples, float tolerance) {
  const Float least_count = max(Float(16.0), 0.25 * float(earlier_samples));
  return means.count >= least_count && Bool(tolerance > 0.0) &&
         variance_of(means) <=
             square(tolerance) * means.count * dot(signal_of(means), signal_of(means));
}

FORMULA Float mean_distance(PathMeans means) { return means.distance / max(means.coverage, 1e-9); }

// A pixel on its way through the denoiser.
struct NoisyTexel {
  Vec4 signal;
  Vec3 normal;
  Float distance;
  Float variance;
  Float coverage;
  Float flatness;
};

// The premultiplied light of a pixel. `light` ends with the ground's shadow, and `fog` lies before
// the surface. `clear` is the share that the fog before the ground lets through.
FORMULA Vec4 traced_light(PathMeans means, Vec4 light, Vec4 fog, Float clear) {
  const Vec4 fogged = behind_fog(Vec4(storable(Vec3(light)), saturate(means.light.w)), fog);
  return Vec4(Vec3(fogged), saturate(fogged.w + light.w * clear));
}

#endif

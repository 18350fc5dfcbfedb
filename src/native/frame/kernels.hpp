#pragma once

#include "native/frame/jobs.hpp"

namespace diorama::render::native {

/// The loops that work in SIMD lanes. native/simd is compiled once for each instruction set, and
/// each copy gives one of these. A call does one tile or one row, on the calling thread.
struct Kernels {
  /// Transforms clusters `first` to `end`, and bins their elements.
  void (*set_up)(const DrawnView& drawn, size_t first, size_t end, Bins& bins);
  void (*rasterize_tile)(const RasterJob& job, size_t tile);
  /// The same at the pixels' centres, and of the surfaces that count as data.
  void (*rasterize_data)(const RasterJob& job, size_t tile);

  /// Shades a tile's surfaces, background and transparent layers, and resolves its samples.
  void (*shade_tile)(const ShadingJob& job, size_t tile);
  void (*shade_glass)(const ShadingJob& job, size_t tile);
  void (*find_surfaces)(const SurfaceJob& job, size_t tile);
  /// For splats `first` to `end` of one cloud.
  void (*project_splats)(const ProjectionJob& job, size_t first, size_t end);
  void (*find_splat_surfaces)(const SurfaceJob& job, size_t tile);
  void (*find_motion)(const MotionJob& job, size_t tile);

  /// Turns a row of depths into distances, in place, and adds the ground.
  void (*find_distances)(const OcclusionJob& job, uint32_t y);
  void (*find_occlusion)(const OcclusionJob& job, uint32_t y, Plane<glm::uvec2>& noisy);
  void (*blur_occlusion)(const OcclusionJob& job, const Plane<glm::uvec2>& noisy, glm::ivec2 way,
                         uint32_t y, Plane<glm::uvec2>& blurred);
  void (*add_volume)(const OcclusionJob& job, const Plane<glm::uvec2>& blurred, uint32_t y,
                     LightPlane& joined);
  void (*write_guide)(const ReflectionJob& job, size_t tile);
  void (*march_reflections)(const ReflectionJob& job, uint32_t y);
  /// One pass of an edge-avoiding wavelet filter over the job's light.
  void (*filter_reflections)(const ReflectionJob& job, int stride, uint32_t y,
                             LightPlane& filtered);
  void (*light_fog)(const FogJob& job, uint32_t y);

  /// Works until the job has no pixels left.
  void (*trace_paths)(const PathJob& job);
  void (*denoise_paths)(const TracedJob& job, float stride, float noise_left, uint32_t y,
                        Plane<StoredTexel>& texels);
  void (*show_paths)(const TracedJob& job, uint32_t y, TracedPicture& picture);

  void (*blend_history)(const HistoryJob& job, uint32_t y);
  /// Writes a row of the overlay's grid. `distances` are those of the scene.
  void (*draw_grid)(const PlacedView& view, const GridData& grid, const Plane<float>& distances,
                    uint32_t y, LightPlane& overlay);
  /// For `count` pixels from `first` on. A whole group of lanes can be read from any of `light`.
  void (*map_tones)(const ToneJob& job, const glm::vec4* light, glm::uvec2 first, uint32_t count);
};

}  // namespace diorama::render::native

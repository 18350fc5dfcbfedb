#pragma once

#include "native/frame/kernels.hpp"
#include "native/simd/lanes.hpp"

HWY_BEFORE_NAMESPACE();
namespace diorama::render::native::HWY_NAMESPACE {

// See `Kernels`.
void set_up(const DrawnView& drawn, size_t first, size_t end, Bins& bins);
void rasterize_tile(const RasterJob& job, size_t tile);
void rasterize_data(const RasterJob& job, size_t tile);
void shade_tile(const ShadingJob& job, size_t tile);
void shade_glass(const ShadingJob& job, size_t tile);
void find_surfaces(const SurfaceJob& job, size_t tile);
void project_splats(const ProjectionJob& job, size_t first, size_t end);
void find_splat_surfaces(const SurfaceJob& job, size_t tile);
void find_motion(const MotionJob& job, size_t tile);
void find_distances(const OcclusionJob& job, uint32_t y);
void find_occlusion_in_row(const OcclusionJob& job, uint32_t y, Plane<glm::uvec2>& noisy);
void blur_occlusion_in_row(const OcclusionJob& job, const Plane<glm::uvec2>& noisy, glm::ivec2 way,
                           uint32_t y, Plane<glm::uvec2>& blurred);
void add_volume(const OcclusionJob& job, const Plane<glm::uvec2>& blurred, uint32_t y,
                LightPlane& joined);
void write_guide(const ReflectionJob& job, size_t tile);
void march_reflections(const ReflectionJob& job, uint32_t y);
void filter_reflections(const ReflectionJob& job, int stride, uint32_t y, LightPlane& filtered);
void light_fog(const FogJob& job, uint32_t y);
void trace_paths(const PathJob& job);
void denoise_paths(const TracedJob& job, float stride, float noise_left, uint32_t y,
                   Plane<StoredTexel>& texels);
void show_paths(const TracedJob& job, uint32_t y, TracedPicture& picture);
void blend_history(const HistoryJob& job, uint32_t y);
void draw_grid(const PlacedView& view, const GridData& grid, const Plane<float>& distances,
               uint32_t y, LightPlane& overlay);
void map_tones(const ToneJob& job, const glm::vec4* light, glm::uvec2 first, uint32_t count);

/// This thread's own, which lasts as long as the thread. A kernel starts no tasks, so no other can
/// use it meanwhile.
template <class Scratch>
Scratch& scratch() {
  thread_local const auto own = std::make_unique_for_overwrite<Scratch>();
  return *own;
}

}  // namespace diorama::render::native::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

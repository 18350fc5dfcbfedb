#include "native/simd/entry_points.hpp"

HWY_BEFORE_NAMESPACE();
namespace diorama::render::native::HWY_NAMESPACE {

extern const Kernels kernels;
const Kernels kernels{.set_up = set_up,
                      .rasterize_tile = rasterize_tile,
                      .rasterize_data = rasterize_data,
                      .shade_tile = shade_tile,
                      .shade_glass = shade_glass,
                      .find_surfaces = find_surfaces,
                      .project_splats = project_splats,
                      .find_splat_surfaces = find_splat_surfaces,
                      .find_motion = find_motion,
                      .find_distances = find_distances,
                      .find_occlusion = find_occlusion_in_row,
                      .blur_occlusion = blur_occlusion_in_row,
                      .add_volume = add_volume,
                      .write_guide = write_guide,
                      .march_reflections = march_reflections,
                      .filter_reflections = filter_reflections,
                      .light_fog = light_fog,
                      .trace_paths = trace_paths,
                      .denoise_paths = denoise_paths,
                      .show_paths = show_paths,
                      .blend_history = blend_history,
                      .draw_grid = draw_grid,
                      .map_tones = map_tones};

}  // namespace diorama::render::native::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

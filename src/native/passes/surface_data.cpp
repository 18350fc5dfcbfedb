#include "native/passes/surface_data.hpp"

#include "native/drawing/rasterizer.hpp"
#include "native/passes/splats.hpp"

namespace diorama::render::native {

SurfaceSamples find_surface_data(const Frame& frame, float least_alpha) {
  const BinnedSplats* const splats = frame.plan.splats ? &bin_splats(frame) : nullptr;
  const PassTimer timer = frame.time("surface data");
  const PlacedView& view = frame.plan.view;
  Rasterizer rasterizer;
  rasterizer.draw(frame, view, Purpose::surface_data, least_alpha);
  const size_t count = size_t{view.size().x} * view.size().y;
  SurfaceSamples samples{std::vector(count, glm::vec4(0)), std::vector(count, glm::uvec2(0))};
  const SurfaceJob job{rasterizer.drawn, rasterizer.buffer, samples.geometry, samples.ids,
                       splats,           least_alpha};
  parallel_for(rasterizer.buffer.grid().count(), [&](size_t tile) {
    frame.kernels.find_surfaces(job, tile);
    if (splats != nullptr) frame.kernels.find_splat_surfaces(job, tile);
  });
  return samples;
}

}  // namespace diorama::render::native

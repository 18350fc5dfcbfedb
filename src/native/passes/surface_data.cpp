#include "native/passes/surface_data.hpp"

#include "native/drawing/rasterizer.hpp"
#include "native/passes/splats.hpp"

namespace diorama::render::native {

PixelData find_surface_data(const Frame& frame, bool has_picture) {
  const Plan& plan = frame.plan;
  const BinnedSplats* const splats = plan.splats ? &bin_splats(frame) : nullptr;
  std::optional<Rasterizer> own;
  if (!has_picture || !finds_data_in_picture(plan)) {
    const PassTimer timer = frame.time("surface data");
    own.emplace().draw(frame, plan.view, Purpose::surface_data);
  }
  const PassTimer timer = frame.time("labels");
  const Rasterizer& drawing = own ? *own : frame.lasting.get<Rasterizer>();
  DataPlanes planes(plan.output.data.value());
  const SurfaceJob job{drawing.drawn, *drawing.data, plan, planes, drawing.silhouettes, splats};
  const TileGrid& grid = job.buffer.grid();
  for_each_row(grid.size.y,
               [&](uint32_t y) { planes.clear(size_t{y} * grid.size.x, grid.size.x); });
  parallel_for(grid.count(), [&](size_t tile) {
    frame.kernels.find_surfaces(job, tile);
    if (splats != nullptr) frame.kernels.find_splat_surfaces(job, tile);
  });
  return planes.finish(drawing.silhouettes.words);
}

}  // namespace diorama::render::native

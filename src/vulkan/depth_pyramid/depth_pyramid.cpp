#include "vulkan/depth_pyramid/depth_pyramid.hpp"

#include <glm/ext/matrix_transform.hpp>
#include <shaders.hpp>

#include "graph/commands.hpp"
#include "vulkan/depth_pyramid/depth_pyramid.h"

namespace diorama::render::vulkan {
namespace {

uint32_t level_count(glm::uvec2 resolution) {
  return 1 + std::bit_width((std::max(resolution.x, resolution.y) - 1) / pyramid_test_span);
}

void run_level(graph::PassBuilder& pass, graph::BufferRef texels, glm::uvec2 resolution,
               uint32_t level) {
  pass.run([=](graph::Commands& commands) {
    commands.push(BuildPyramid{commands[texels], resolution, level});
    commands.dispatch_rows(((resolution - 1U) >> level) + 1U);
  });
}

}  // namespace

std::optional<FramePyramid> DepthPyramid::import(const Frame& frame, const PlacedView& view) {
  if (!frame.plan.culls_occluded) {
    *this = {};
    return std::nullopt;
  }
  const glm::uvec2 resolution = view.data.resolution;
  const VkDeviceSize size =
      sizeof(float) * resolution.x * pyramid_first_row(resolution.y, level_count(resolution));
  if (!texels_ || texels_->size < size)
    texels_ = frame.context.resources.create_buffer("depth pyramid", {size});

  FramePyramid pyramid{frame.graph.import_buffer("depth pyramid", texels_.id())};
  if (layout_ == frame.plan.revisions.layout && last_view_.size() == resolution) {
    pyramid.earlier_clip_from_world = glm::translate(
        last_view_.data.clip_from_world, glm::vec3(view.position - last_view_.position));
  }
  last_view_ = view;
  layout_ = frame.plan.revisions.layout;
  return pyramid;
}

void add_depth_pyramid(graph::Graph& graph, graph::ImageRef depth, graph::BufferRef texels) {
  const glm::uvec2 resolution(graph.desc(depth).width, graph.desc(depth).height);
  if (graph.desc(depth).samples == VK_SAMPLE_COUNT_1_BIT) {
    graph.add_transfer_pass("depth pyramid")
        .use(depth, graph::use::copy_source)
        .use(texels, graph::use::copy_target)
        .run([=](graph::Commands& commands) { commands.copy(depth, texels); });
  } else {
    graph::PassBuilder pass = graph.add_compute_pass("depth pyramid");
    pass.fetches(0, depth).writes({texels}).pipeline(shaders::farthest_sample_comp);
    run_level(pass, texels, resolution, 0);
  }
  for (uint32_t level = 1; level < level_count(resolution); ++level) {
    graph::PassBuilder pass = graph.add_compute_pass("depth pyramid");
    pass.updates({texels}).pipeline(shaders::reduce_depth_comp);
    run_level(pass, texels, resolution, level);
  }
}

}  // namespace diorama::render::vulkan

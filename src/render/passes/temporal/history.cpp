#include "render/passes/temporal/history.hpp"

#include <glm/ext/matrix_transform.hpp>
#include <shaders.hpp>

namespace diorama::render {
namespace {

/// A moving picture forgets sooner, so that changes of light show. Half floats limit a still one.
constexpr uint32_t most_moving_samples = 8;
constexpr uint32_t most_still_samples = 64;

graph::ImageRef import_history(graph::Graph& graph, const gpu::OwnedImage& image) {
  return graph.import_image("history", image.id(), image->desc);
}

void fit_history(gpu::Resources& resources, gpu::OwnedImage& image, gpu::ImageDesc desc) {
  if (image && image->desc.width == desc.width && image->desc.height == desc.height) return;
  desc.usage = VK_IMAGE_USAGE_COLOR_ATTACHMENT_BIT | VK_IMAGE_USAGE_SAMPLED_BIT;
  image = resources.create_image("history", desc);
}

}  // namespace

TemporalSample History::plan(const FrameView& view, const Options& options, bool continues) const {
  const Options::Antialiasing& wanted = options.antialiasing;
  if (!wanted.temporal && wanted.samples == 1) return {};
  if (!continues || !kept_.view || kept_.view->data.resolution != view.data.resolution)
    return {.is_kept = true};

  const bool is_still = !has_changed_ && kept_.options == options &&
                        std::ranges::equal(bytes_of(kept_.view->data), bytes_of(view.data));
  const uint32_t count =
      std::min(kept_.count + 1, is_still ? most_still_samples : most_moving_samples);
  const uint32_t number = kept_.number + 1;
  // MSAA's samples are half a pixel apart already.
  const float width = wanted.msaa ? 0.5F : 1.0F;
  return {true, is_still ? history_add : history_follow, number, count,
          width * (glm::fract(spread_point(number) + 0.5F) - 0.5F)};
}

BlendHistory History::describe(const TemporalSample& sample, const FrameView& view) const {
  const FrameView& earlier = kept_.view ? *kept_.view : view;
  const glm::vec3 moved = view.position - earlier.position;
  const glm::vec3 forward =
      earlier.data.ray_from_pixel * glm::vec3(glm::vec2(earlier.data.resolution) * 0.5F, 1);
  return {glm::translate(earlier.data.clip_from_world, moved),
          {forward, glm::dot(forward, moved)},
          sample.jitter,
          1 / static_cast<float>(sample.count)};
}

graph::ImageRef History::add(graph::Graph& graph, const TemporalSample& sample,
                             const FrameView& view, const SurfaceInputs& drawn,
                             const Surfaces& surfaces, graph::ImageRef light,
                             graph::ImageRef motion) {
  next_.view.reset();
  if (!sample.is_kept) return light;
  fit_history(resources_, next_.light, view.target(light_format));
  fit_history(resources_, next_.distances, view.target(VK_FORMAT_R32_SFLOAT));
  next_.view = view;
  next_.options = drawn.options;
  next_.number = sample.number;
  next_.count = sample.count;

  const uint32_t multisampled = surfaces.multisampled ? 1 : 0;
  const bool follows_objects = motion && sample.mode == history_follow;
  const graph::ImageRef blended = import_history(graph, next_.light);
  graph::PassBuilder pass = graph.add_raster_pass("temporal");
  if (sample.mode != history_start) {
    pass.samples(history_earlier_light_slot, import_history(graph, kept_.light))
        .fetches(history_earlier_distances_slot, import_history(graph, kept_.distances));
  }
  if (follows_objects) pass.fetches(history_motion_slot, motion);
  pass.color(blended, graph::overwrite)
      .color(import_history(graph, next_.distances), graph::overwrite)
      .uniforms(view_slot, drawn.view.uniforms)
      .fetches(history_light_slot, light)
      .fetches(history_depth_slot + multisampled, surfaces.depth)
      .pipeline({&shaders::full_screen_vert,
                 &shaders::blend_history_frag,
                 {sample.mode, multisampled, follows_objects ? 1U : 0U}})
      .run([constants = describe(sample, view)](graph::Commands& commands) {
        commands.push(constants);
        commands.draw_full_screen();
      });
  return blended;
}

void History::keep() {
  std::swap(kept_, next_);
  has_changed_ = false;
}

}  // namespace diorama::render

#include "render/passes/temporal/history.hpp"

#include <shaders.hpp>

namespace diorama::render {
namespace {

/// A moving picture forgets sooner, so that changes of light show. Half floats limit a still one.
constexpr uint32_t most_moving_samples = 8;
constexpr uint32_t most_still_samples = 64;

gpu::ImageDesc history_desc(const FrameView& view, VkFormat format) {
  gpu::ImageDesc desc = view.target(format);
  desc.usage = VK_IMAGE_USAGE_COLOR_ATTACHMENT_BIT | VK_IMAGE_USAGE_SAMPLED_BIT;
  return desc;
}

/// Where rays add up over frames, each frame is better than the last and counts for more.
float weight_of(const TemporalSample& sample, const Lighting& lighting) {
  const auto count = static_cast<float>(sample.count);
  return lighting.guide && sample.mode == history_add ? 2 / (count + 1) : 1 / count;
}

}  // namespace

TemporalSample History::plan(const FrameView& view, const Options& options, bool continues) const {
  const Options::Antialiasing& wanted = options.antialiasing;
  if (!wanted.temporal && wanted.samples == 1) return {};
  const bool has_changed = has_changed_ || !(kept_.options == options);
  const uint32_t since_change = has_changed ? 0 : std::min(kept_.since_change, UINT32_MAX - 1) + 1;
  if (!continues || !kept_.view) return {.is_kept = true};
  if (kept_.view->data.resolution != view.data.resolution)
    return {.is_kept = true, .is_cut = false, .since_change = since_change};

  const bool is_still =
      !has_changed && std::ranges::equal(bytes_of(kept_.view->data), bytes_of(view.data));
  uint32_t count = std::min(kept_.count + 1, is_still ? most_still_samples : most_moving_samples);
  // What rays found lags behind a change, so the frames just after it are not worth keeping.
  if (is_still && options.rays.enabled && since_change < settling_frames) count = 2;
  const uint32_t number = kept_.number + 1;
  // MSAA's samples are half a pixel apart already.
  const float width = wanted.msaa ? 0.5F : 1.0F;
  return {true,
          is_still ? history_add : history_follow,
          number,
          count,
          width * (glm::fract(spread_point(number) + 0.5F) - 0.5F),
          false,
          since_change};
}

std::optional<EarlierLight> History::earlier(graph::Graph& graph,
                                             const TemporalSample& sample) const {
  if (!sample.is_kept || sample.mode == history_start || !kept_.view) return std::nullopt;
  return EarlierLight{graph.import_image("history", kept_.light), *kept_.view};
}

graph::ImageRef History::add(graph::Graph& graph, const TemporalSample& sample,
                             const FrameView& view, const SurfaceInputs& drawn,
                             const Surfaces& surfaces, graph::ImageRef light,
                             graph::ImageRef motion) {
  next_.view.reset();
  if (!sample.is_kept) return light;
  resources_.fit_image(next_.light, "history", history_desc(view, light_format));
  resources_.fit_image(next_.distances, "history", history_desc(view, VK_FORMAT_R32_SFLOAT));
  next_.view = view;
  next_.options = drawn.options;
  next_.number = sample.number;
  next_.count = sample.count;
  next_.since_change = sample.since_change;

  const uint32_t multisampled = surfaces.multisampled ? 1 : 0;
  const bool follows_objects = motion && sample.mode == history_follow;
  const graph::ImageRef blended = graph.import_image("history", next_.light);
  const BlendHistory constants{reproject(view, kept_.view.value_or(view)), sample.jitter,
                               weight_of(sample, drawn.lighting)};
  graph::PassBuilder pass = graph.add_raster_pass("temporal");
  if (sample.mode != history_start) {
    pass.samples(history_earlier_light_slot, graph.import_image("history", kept_.light))
        .fetches(history_earlier_distances_slot, graph.import_image("history", kept_.distances));
  }
  if (follows_objects) pass.fetches(history_motion_slot, motion);
  pass.color(blended, graph::overwrite)
      .color(graph.import_image("history", next_.distances), graph::overwrite)
      .uniforms(view_slot, drawn.view.uniforms)
      .fetches(history_light_slot, light)
      .fetches(history_depth_slot + multisampled, surfaces.depth)
      .pipeline({&shaders::full_screen_vert,
                 &shaders::blend_history_frag,
                 {sample.mode, multisampled, follows_objects ? 1U : 0U}})
      .run([=](graph::Commands& commands) {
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

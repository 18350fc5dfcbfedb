#include "vulkan/passes/tone_mapping/tone_mapping.hpp"

#include <shaders.hpp>

#include "graph/commands.hpp"
#include "plan/frame/output_plan.hpp"
#include "vulkan/passes/tone_mapping/tone_mapping.h"

namespace diorama::render::vulkan {

graph::ImageRef add_tone_mapping(graph::Graph& graph, const FrameView& view,
                                 const ToneInputs& inputs, const Options& options,
                                 PixelFormat format) {
  const bool linear = format == PixelFormat::rgba32f;
  const TonePlan tones = plan_tones(options, format);
  MapTones constants{.background = tones.background,
                     .exposure = tones.exposure,
                     .bloom_strength = options.bloom.strength,
                     .pixel_size = 1.0F / glm::vec2(view.data.resolution)};

  const graph::ImageRef picture = graph.create_image(
      "picture", view.target(linear ? VK_FORMAT_R32G32B32A32_SFLOAT : VK_FORMAT_R8G8B8A8_UNORM));
  graph::PassBuilder pass = graph.add_raster_pass("tone mapping");
  if (inputs.bloom) pass.samples(1, inputs.bloom);
  if (inputs.overlay) pass.fetches(2, inputs.overlay);
  if (inputs.splats) pass.fetches(3, inputs.splats);
  pass.color(picture, graph::overwrite)
      .fetches(0, inputs.light)
      .reads({inputs.counters})
      .pipeline(
          {&shaders::full_screen_vert,
           &shaders::tone_mapping_frag,
           {tones.curve, inputs.bloom ? 1U : 0U, options.tone.automatic ? 1U : 0U,
            inputs.overlay ? 1U : 0U, inputs.splats ? 1U : 0U, inputs.splats_are_linear ? 1U : 0U}})
      .run([=](graph::Commands& commands) mutable {
        constants.counters = commands[inputs.counters];
        commands.push(constants);
        commands.draw_full_screen();
      });
  return picture;
}

}  // namespace diorama::render::vulkan

#include "vulkan/passes/tone_mapping/tone_mapping.hpp"

#include <shaders.hpp>

#include "diorama/srgb.hpp"
#include "graph/commands.hpp"
#include "vulkan/passes/tone_mapping/tone_mapping.h"

namespace diorama::render::vulkan {

static_assert(static_cast<uint32_t>(ToneMapping::none) == curve_none);

graph::ImageRef add_tone_mapping(graph::Graph& graph, const FrameView& view,
                                 const ToneInputs& inputs, const Options& options,
                                 PixelFormat format) {
  const bool linear = format == PixelFormat::rgba32f;
  const bool shows_data = options.debug.view > DebugView::base_color;
  const uint32_t curve =
      linear || shows_data ? curve_linear_output : static_cast<uint32_t>(options.tone.mapping);
  MapTones constants{.background = glm::vec4(0),
                     .exposure = std::exp2(options.tone.exposure),
                     .bloom_strength = options.bloom.strength,
                     .pixel_size = 1.0F / glm::vec2(view.data.resolution)};
  if (options.background.mode == BackgroundMode::color) {
    constants.background = {srgb_to_linear(options.background.color), 1};
  }

  const graph::ImageRef picture = graph.create_image(
      "picture", view.target(linear ? VK_FORMAT_R32G32B32A32_SFLOAT : VK_FORMAT_R8G8B8A8_UNORM));
  graph::PassBuilder pass = graph.add_raster_pass("tone mapping");
  if (inputs.bloom) pass.samples(1, inputs.bloom);
  if (inputs.overlay) pass.fetches(2, inputs.overlay);
  pass.color(picture, graph::overwrite)
      .fetches(0, inputs.light)
      .reads({inputs.counters})
      .pipeline({&shaders::full_screen_vert,
                 &shaders::tone_mapping_frag,
                 {curve, inputs.bloom ? 1U : 0U, options.tone.automatic ? 1U : 0U,
                  inputs.overlay ? 1U : 0U}})
      .run([=](graph::Commands& commands) mutable {
        constants.counters = commands[inputs.counters];
        commands.push(constants);
        commands.draw_full_screen();
      });
  return picture;
}

}  // namespace diorama::render::vulkan

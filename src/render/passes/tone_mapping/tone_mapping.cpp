#include "render/passes/tone_mapping/tone_mapping.hpp"

#include <shaders.hpp>

#include "graph/commands.hpp"
#include "image/color.hpp"
#include "render/passes/tone_mapping/tone_mapping.h"

namespace diorama::render {

static_assert(static_cast<uint32_t>(ToneMapping::none) == curve_none);

graph::ImageRef add_tone_mapping(graph::Graph& graph, const FrameView& view, graph::ImageRef light,
                                 const Options& options, PixelFormat format) {
  const bool linear = format == PixelFormat::rgba32f;
  const uint32_t curve = linear ? curve_linear_output : static_cast<uint32_t>(options.tone.mapping);
  MapTones constants{.background = glm::vec4(0), .exposure = std::exp2(options.tone.exposure)};
  if (options.background.mode == BackgroundMode::color) {
    constants.background = {srgb_to_linear(options.background.color), 1};
  }

  const graph::ImageRef picture = graph.create_image(
      "picture", view.target(linear ? VK_FORMAT_R32G32B32A32_SFLOAT : VK_FORMAT_R8G8B8A8_UNORM));
  graph.add_raster_pass("tone mapping")
      .color(picture, graph::overwrite)
      .fetches(0, light)
      .pipeline({&shaders::full_screen_vert, &shaders::tone_mapping_frag, {curve}})
      .run([=](graph::Commands& commands) {
        commands.push(constants);
        commands.draw_full_screen();
      });
  return picture;
}

}  // namespace diorama::render

#include "vulkan/passes/shading_rate/shading_rate.hpp"

#include <shaders.hpp>

#include "graph/commands.hpp"

namespace diorama::render::vulkan {

ShadingRates add_shading_rates(graph::Graph& graph, graph::ImageRef earlier_light, glm::uvec2 size,
                               const Options::Tone& tone) {
  const ShadingRates rates{
      graph.create_image("shading rates", {.format = VK_FORMAT_R8_UINT,
                                           .width = divide_up(size.x, rate_tile_side),
                                           .height = divide_up(size.y, rate_tile_side)}),
      {1.0F / glm::vec2(size), std::exp2(tone.exposure)}};
  graph::PassBuilder pass = graph.add_raster_pass("shading rates");
  if (!earlier_light) {
    pass.color(rates.image, {VK_ATTACHMENT_LOAD_OP_CLEAR, {.color = {.uint32 = {1}}}});
    return rates;
  }
  pass.color(rates.image, graph::overwrite)
      .samples(0, earlier_light)
      .pipeline({&shaders::full_screen_vert, &shaders::find_rates_frag})
      .run([=](graph::Commands& commands) {
        commands.push(rates.scales);
        commands.draw_full_screen();
      });
  return rates;
}

graph::ImageRef add_hardware_rates(const Frame& frame, graph::ImageRef earlier_light) {
  const Options& options = frame.plan.options;
  const uint32_t side = frame.context.device.capabilities().rate_texel_side;
  if (!options.shading.variable_rate || side == 0 || !earlier_light) return {};
  const glm::uvec2 size = frame.view.size();
  const ShadingRates rates = add_shading_rates(frame.graph, earlier_light, size, options.tone);
  const graph::ImageRef codes =
      frame.graph.create_image("hardware rates", {.format = VK_FORMAT_R8_UINT,
                                                  .width = divide_up(size.x, side),
                                                  .height = divide_up(size.y, side)});
  frame.graph.add_raster_pass("hardware rates")
      .color(codes, graph::overwrite)
      .fetches(0, rates.image)
      .pipeline({&shaders::full_screen_vert, &shaders::encode_rates_frag, {side}})
      .run(&graph::Commands::draw_full_screen);
  return codes;
}

graph::ImageRef add_rate_view(graph::Graph& graph, graph::ImageRef light, const ShadingRates& rates,
                              const Options::Debug& options) {
  if (!options.shading_rate || !rates.image) return light;
  gpu::ImageDesc desc = graph.desc(light);
  desc.usage = 0;
  const graph::ImageRef tinted = graph.create_image("tinted light", desc);
  graph.add_raster_pass("show rates")
      .color(tinted, graph::overwrite)
      .fetches(0, light)
      .fetches(1, rates.image)
      .pipeline({&shaders::full_screen_vert, &shaders::show_rates_frag})
      .run([=](graph::Commands& commands) {
        commands.push(rates.scales);
        commands.draw_full_screen();
      });
  return tinted;
}

}  // namespace diorama::render::vulkan

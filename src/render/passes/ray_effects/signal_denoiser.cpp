#include "render/passes/ray_effects/signal_denoiser.hpp"

#include <shaders.hpp>

#include "graph/commands.hpp"

namespace diorama::render {
namespace {

constexpr VkFormat signal_format = VK_FORMAT_R16G16B16A16_SFLOAT;
constexpr int widest_signal_stride = 16;

/// Shadows that move must not trail far. Half floats limit a still picture.
float most_signal_samples(const TemporalSample& sample) {
  if (sample.is_settling()) return 3;
  return sample.mode == history_follow ? 16 : 64;
}

std::vector<graph::ImageRef> create_signals(graph::Graph& graph, const FrameView& view,
                                            size_t count) {
  std::vector<graph::ImageRef> images(count);
  for (graph::ImageRef& image : images)
    image = graph.create_image("ray signal", view.target(signal_format));
  return images;
}

/// A pass with what denoising.glsl declares, but for the tallies.
graph::PassBuilder add_signal_pass(graph::Graph& graph, const char* name, const FrameView& view,
                                   const SignalSamples& samples,
                                   std::span<const graph::ImageRef> from,
                                   std::span<const graph::ImageRef> to) {
  graph::PassBuilder pass = graph.add_compute_pass(name);
  for (uint32_t i = 0; i < from.size(); ++i)
    pass.fetches(new_signals_slot + i, from[i]).stores(i, to[i]);
  return pass.uniforms(view_slot, view.uniforms).fetches(guide_slot, samples.guide);
}

}  // namespace

SignalSamples SignalDenoiser::begin(graph::Graph& graph, const FrameView& view,
                                    graph::ImageRef rates, uint32_t signal_count) {
  gpu::ImageDesc desc = view.target(signal_format);
  desc.usage = VK_IMAGE_USAGE_STORAGE_BIT | VK_IMAGE_USAGE_SAMPLED_BIT;
  next_.signals.resize(signal_count);
  for (gpu::OwnedImage& image : next_.signals) resources_.fit_image(image, "ray signal", desc);
  resources_.fit_image(next_.tallies, "ray tallies", desc);
  desc.format = VK_FORMAT_R32G32B32A32_UINT;
  desc.usage = VK_IMAGE_USAGE_COLOR_ATTACHMENT_BIT | VK_IMAGE_USAGE_SAMPLED_BIT;
  resources_.fit_image(next_.guide, "guide", desc);
  next_.view = view;
  return {graph.import_image("guide", next_.guide), rates,
          create_signals(graph, view, signal_count)};
}

std::vector<graph::ImageRef> SignalDenoiser::add(graph::Graph& graph, const FrameView& view,
                                                 const SignalSamples& samples,
                                                 const TemporalSample& sample) {
  const auto count = static_cast<uint32_t>(samples.images.size());
  const FrameView earlier = kept_.view.value_or(view);
  const bool has_earlier = kept_.view && kept_.signals.size() == count &&
                           earlier.data.resolution == view.data.resolution;
  const uint32_t mode = has_earlier ? sample.mode : history_start;
  graph::ImageRef tallies = graph.import_image("ray tallies", next_.tallies);
  std::vector<graph::ImageRef> signals(count);
  for (uint32_t i = 0; i < count; ++i)
    signals[i] = graph.import_image("ray signal", next_.signals[i]);

  graph::PassBuilder pass =
      add_signal_pass(graph, "accumulate rays", view, samples, samples.images, signals);
  if (mode != history_start) {
    for (uint32_t i = 0; i < count; ++i)
      pass.fetches(earlier_signals_slot + i, graph.import_image("ray signal", kept_.signals[i]));
    pass.fetches(earlier_tallies_slot, graph.import_image("ray tallies", kept_.tallies))
        .fetches(earlier_guide_slot, graph.import_image("guide", kept_.guide));
  }
  pass.fetches(rates_slot, samples.rates)
      .stores(tallies_slot, tallies)
      .pipeline(shaders::accumulate_signals_comp, {count, mode})
      .run([=](graph::Commands& commands) {
        commands.push(AccumulateSignals{reproject(view, earlier), sample.number,
                                        most_signal_samples(sample)});
        commands.dispatch_patches(view.data.resolution);
      });

  for (int stride = 1; stride <= widest_signal_stride; stride *= 2) {
    const auto noisy = std::exchange(signals, create_signals(graph, view, count));
    const graph::ImageRef tallied =
        std::exchange(tallies, graph.create_image("ray tallies", view.target(signal_format)));
    add_signal_pass(graph, "filter rays", view, samples, noisy, signals)
        .fetches(earlier_tallies_slot, tallied)
        .stores(tallies_slot, tallies)
        .pipeline(shaders::filter_signals_comp, {count})
        .run([=](graph::Commands& commands) {
          commands.push(stride);
          commands.dispatch_patches(view.data.resolution);
        });
  }
  return signals;
}

}  // namespace diorama::render

#include "vulkan/passes/ray_effects/signal_denoiser.hpp"

#include <shaders.hpp>

#include "graph/commands.hpp"

namespace diorama::render::vulkan {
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

SignalSamples SignalDenoiser::begin(const Frame& frame, const FrameView& view,
                                    graph::ImageRef rates, uint32_t signal_count) {
  gpu::Resources& resources = frame.context.resources;
  Slot& next = slots_.of(frame.plan.sample.frame);
  gpu::ImageDesc desc = view.target(signal_format);
  desc.usage = VK_IMAGE_USAGE_STORAGE_BIT | VK_IMAGE_USAGE_SAMPLED_BIT;
  next.signals.resize(signal_count);
  for (gpu::OwnedImage& image : next.signals) resources.fit_image(image, "ray signal", desc);
  resources.fit_image(next.tallies, "ray tallies", desc);
  desc.format = VK_FORMAT_R32G32B32A32_UINT;
  desc.usage = VK_IMAGE_USAGE_COLOR_ATTACHMENT_BIT | VK_IMAGE_USAGE_SAMPLED_BIT;
  resources.fit_image(next.guide, "guide", desc);
  next.view = static_cast<const PlacedView&>(view);
  return {frame.graph.import_image("guide", next.guide), rates,
          create_signals(frame.graph, view, signal_count)};
}

std::vector<graph::ImageRef> SignalDenoiser::add(const Frame& frame, const FrameView& view,
                                                 const SignalSamples& samples) {
  graph::Graph& graph = frame.graph;
  const TemporalSample& sample = frame.plan.sample;
  const auto count = static_cast<uint32_t>(samples.images.size());
  const Slot& next = slots_.of(sample.frame);
  const Slot* before = slots_.before(sample.frame);
  const bool has_earlier =
      before != nullptr && before->signals.size() == count && before->view.size() == view.size();
  const Slot& kept = has_earlier ? *before : next;
  const Reprojection earlier = reproject(view, kept.view);
  const uint32_t mode = has_earlier ? sample.mode : history_start;
  graph::ImageRef tallies = graph.import_image("ray tallies", next.tallies);
  std::vector<graph::ImageRef> signals(count);
  for (uint32_t i = 0; i < count; ++i)
    signals[i] = graph.import_image("ray signal", next.signals[i]);

  graph::PassBuilder pass =
      add_signal_pass(graph, "accumulate rays", view, samples, samples.images, signals);
  if (mode != history_start) {
    for (uint32_t i = 0; i < count; ++i)
      pass.fetches(earlier_signals_slot + i, graph.import_image("ray signal", kept.signals[i]));
    pass.fetches(earlier_tallies_slot, graph.import_image("ray tallies", kept.tallies))
        .fetches(earlier_guide_slot, graph.import_image("guide", kept.guide));
  }
  pass.fetches(rates_slot, samples.rates)
      .stores(tallies_slot, tallies)
      .pipeline(shaders::accumulate_signals_comp, {count, mode})
      .run([=](graph::Commands& commands) {
        commands.push(AccumulateSignals{earlier, sample.number, most_signal_samples(sample)});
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

}  // namespace diorama::render::vulkan

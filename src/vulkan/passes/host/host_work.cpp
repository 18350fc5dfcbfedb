#include "vulkan/passes/host/host_work.hpp"

#include <shaders.hpp>

#include "base/fail.hpp"
#include "graph/commands.hpp"

namespace diorama::render::vulkan {
namespace {

void check_image(const VulkanImage& image, std::string_view what) {
  if (image.image == VK_NULL_HANDLE || image.format == VK_FORMAT_UNDEFINED ||
      image.layout == VK_IMAGE_LAYOUT_UNDEFINED)
    fail(ErrorKind::usage, "{} needs an image, its format and a layout", what);
}

void check_attachment(const VulkanImage& image, VkFormatFeatureFlags role, std::string_view what,
                      const gpu::Adapter& adapter) {
  check_image(image, what);
  if (image.view == VK_NULL_HANDLE) fail(ErrorKind::usage, "{} needs a view", what);
  VkFormatProperties format{};
  vkGetPhysicalDeviceFormatProperties(adapter.handle, image.format, &format);
  if ((format.optimalTilingFeatures & role) == 0)
    fail(ErrorKind::usage, "the format {} cannot serve as {}", static_cast<int>(image.format),
         what);
}

bool encodes_srgb(VkFormat format) {
  return format == VK_FORMAT_R8G8B8A8_SRGB || format == VK_FORMAT_B8G8R8A8_SRGB ||
         format == VK_FORMAT_A8B8G8R8_SRGB_PACK32;
}

VulkanImage describe_image(const graph::Commands& commands, graph::ImageRef ref,
                           const graph::Use& use) {
  if (!ref) return {};
  const gpu::Image& image = commands.image(ref);
  return {image.handle, image.view, image.desc.format, use.scope.layout};
}

}  // namespace

void check_target(const VulkanTarget& target, const gpu::Adapter& adapter) {
  check_attachment(target.color, VK_FORMAT_FEATURE_COLOR_ATTACHMENT_BIT, "a target's colour",
                   adapter);
  if (target.depth.image != VK_NULL_HANDLE)
    check_attachment(target.depth, VK_FORMAT_FEATURE_DEPTH_STENCIL_ATTACHMENT_BIT,
                     "a target's depth", adapter);
  for (const VulkanPass& pass : target.passes) {
    if (!pass.record) fail(ErrorKind::usage, "pass '{}' has nothing to record", pass.name);
    if (pass.point == FramePoint::start && pass.kind == VulkanPass::Kind::geometry)
      fail(ErrorKind::usage, "pass '{}' has nothing to draw into at the start of a frame",
           pass.name);
    for (const VulkanPass::ImageUse& use : pass.images)
      check_image(use.image, fmt::format("an image of pass '{}'", pass.name));
  }
}

void HostWork::add_at_start() { add_passes(FramePoint::start, {}, {}); }

void HostWork::add_at_opaque(const Surfaces& surfaces) {
  add_passes(FramePoint::opaque, surfaces.color, surfaces.depth);
}

graph::ImageRef HostWork::add_at_light(const Surfaces& surfaces, graph::ImageRef light) {
  if (target_ == nullptr ||
      std::ranges::count(target_->passes, FramePoint::light, &VulkanPass::point) == 0)
    return light;
  // `light` may be TAA's history, which must stay as it is.
  const graph::ImageRef copy =
      frame_.graph.create_image("the host's light", frame_.view.target(light_format));
  frame_.graph.add_raster_pass("copy light")
      .color(copy, graph::overwrite)
      .fetches(0, light)
      .pipeline({&shaders::full_screen_vert, &shaders::copy_color_frag})
      .run(&graph::Commands::draw_full_screen);
  add_passes(FramePoint::light, copy, surfaces.depth);
  return copy;
}

void HostWork::add_delivery(graph::ImageRef picture, const Surfaces& surfaces) {
  if (target_ == nullptr || !frame_.plan.output.is_wanted) return;
  const bool is_encoded_twice =
      encodes_srgb(target_->color.format) && frame_.plan.output.format == PixelFormat::rgba8;
  frame_.graph.add_raster_pass("deliver")
      .color(import(target_->color), graph::overwrite)
      .fetches(0, picture)
      .pipeline(
          {&shaders::full_screen_vert, &shaders::copy_color_frag, {is_encoded_twice ? 1U : 0U}})
      .run(&graph::Commands::draw_full_screen);
  if (target_->depth.image == VK_NULL_HANDLE) return;
  const uint32_t multisampled = surfaces.multisampled ? 1 : 0;
  frame_.graph.add_raster_pass("deliver")
      .depth(import(target_->depth), graph::clear)
      .uniforms(view_slot, frame_.view.uniforms)
      .fetches(multisampled, surfaces.depth)
      .pipeline({.vertex = &shaders::full_screen_vert,
                 .fragment = &shaders::copy_depth_frag,
                 .constants = {multisampled},
                 .depth = gpu::DepthMode::test_and_write})
      .run(&graph::Commands::draw_full_screen);
}

void HostWork::add_passes(FramePoint point, graph::ImageRef color, graph::ImageRef depth) {
  if (target_ == nullptr) return;
  for (const VulkanPass& host : target_->passes) {
    if (host.point == point) add_pass(host, color, depth);
  }
}

void HostWork::add_pass(const VulkanPass& host, graph::ImageRef color, graph::ImageRef depth) {
  const bool draws = host.kind == VulkanPass::Kind::geometry;
  const bool has_light = host.point == FramePoint::light;
  graph::PassBuilder pass =
      draws ? frame_.graph.add_raster_pass(host.name) : frame_.graph.add_compute_pass(host.name);
  declare_own(host, pass.foreign());
  const VkPipelineStageFlags2 stages = draws ? VK_PIPELINE_STAGE_2_PRE_RASTERIZATION_SHADERS_BIT |
                                                   VK_PIPELINE_STAGE_2_FRAGMENT_SHADER_BIT
                                             : VK_PIPELINE_STAGE_2_COMPUTE_SHADER_BIT;
  const graph::Use color_use =
      draws ? graph::use::color_target : graph::use::storage_update(stages);
  graph::Use depth_use = graph::use::sampled(stages);
  if (draws) {
    pass.color(color, graph::keep);
  } else if (has_light) {
    pass.use(color, color_use);
  } else {
    color = {};
  }
  if (draws && !has_light) {
    depth_use = graph::use::depth_target;
    pass.depth(depth, graph::keep);
  } else if (depth) {
    pass.use(depth, depth_use);
  }
  const PlacedView& view = has_light ? frame_.view : frame_.jittered_view;
  pass.run([=, &host, &view](graph::Commands& commands) {
    host.record({commands.handle(), view.size(), to_host_view(view),
                 describe_image(commands, color, color_use),
                 describe_image(commands, depth, depth_use),
                 depth ? commands.image(depth).desc.samples : VK_SAMPLE_COUNT_1_BIT});
  });
}

void HostWork::declare_own(const VulkanPass& host, graph::PassBuilder& pass) {
  for (const auto& [buffer, stages, access] : host.buffers) {
    graph::BufferRef& ref = buffers_[buffer];
    if (!ref) ref = frame_.graph.import_foreign_buffer("a buffer of the host's");
    pass.use(ref, {{stages, access}});
  }
  for (const auto& [image, stages, access, layout] : host.images)
    pass.use(import(image), {{stages, access, layout}});
}

graph::ImageRef HostWork::import(const VulkanImage& image) {
  graph::ImageRef& ref = images_[image.image];
  if (ref) return ref;
  const gpu::ImageDesc desc = frame_.view.target(image.format);
  borrowed_.push_back(
      frame_.context.resources.borrow({.handle = image.image, .view = image.view, .desc = desc}));
  return ref = frame_.graph.import_image("an image of the host's", borrowed_.back().id(), desc,
                                         graph::use::anything(image.layout));
}

}  // namespace diorama::render::vulkan

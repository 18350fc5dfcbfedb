#include "vulkan/open_back_end.hpp"

#include <shaders.hpp>

#include "vulkan/frame_runner.hpp"
#include "vulkan/passes/deformation/deformation.hpp"
#include "vulkan/passes/host/host_work.hpp"
#include "vulkan/passes/path_tracing/path_tracer.hpp"
#include "vulkan/passes/tone_mapping/tone_mapping.hpp"

namespace diorama::render::vulkan {
namespace {

class VulkanBackEnd final : public HostedBackEnd {
 public:
  explicit VulkanBackEnd(const DeviceSettings& settings) : context_(settings) {}
  VulkanBackEnd(const VulkanDevice& host, const DeviceSettings& settings)
      : context_(host, settings) {}

  const DeviceInfo& device() const override { return context_.device.adapter().info; }
  Abilities abilities() const override;
  GeometryStorage& geometry_storage() override { return runner_.scene().geometry(); }
  MipStorage& mip_storage() override { return runner_.scene().textures(); }

  std::unique_ptr<RunningFrame> draw(const Plan& plan) override {
    last_view_ = to_host_view(plan.view);
    return runner_.draw(plan, target_);
  }
  std::vector<float> survey_textures(const Plan& plan) override {
    return runner_.survey_textures(plan);
  }
  PixelData find_surfaces(const Plan& plan) override;
  std::vector<StoredMeans> read_paths(const Plan& plan) override;
  std::vector<float> map_tones(ToneMapping curve, std::span<const float> greys) override;

  void replace_shader(const std::string& name, std::vector<uint32_t> code) override {
    context_.flush();
    context_.pipelines.replace_shader(name, std::move(code));
    runner_.forget();
  }

  uint64_t bytes_uploaded() const override { return runner_.bytes_uploaded(); }

  void begin_target(const VulkanTarget& target) override {
    check_target(target, context_.device.adapter());
    context_.timeline.synchronize(target.waits, {});
    target_ = &target;
  }
  VulkanView end_target() override {
    context_.timeline.synchronize({}, std::exchange(target_, nullptr)->signals);
    return last_view_;
  }

 private:
  void run_query(const graph::Graph& graph) {
    context_.timeline.wait(query_executor_.submit(graph).ticket);
    context_.instance.throw_validation_messages();
  }

  gpu::Context context_;
  FrameRunner runner_{context_};
  // With an executor of their own, queries leave the pictures' transient resources as they are.
  graph::Executor query_executor_{context_};
  const VulkanTarget* target_ = nullptr;
  VulkanView last_view_;
};

Abilities VulkanBackEnd::abilities() const {
  const gpu::Capabilities& can = context_.device.capabilities();
  const gpu::Preferences& prefers = context_.device.preferences();
  return {.name = device().name,
          .largest_side = can.max_image_size,
          .draws_wireframes = can.wireframe,
          .traces_rays = can.ray_queries,
          .samples_bc7 = can.bc7,
          .prefers_bc7 = prefers.compressed_textures,
          .anisotropy = prefers.anisotropy,
          .texture_memory = can.memory / 2};
}

PixelData VulkanBackEnd::find_surfaces(const Plan& plan) {
  graph::Graph graph;
  const Frame frame = runner_.begin_frame(graph, plan);
  add_deformation(frame);
  Readback readback;
  readback.add_data(graph, context_.resources, add_surface_data(frame), plan.output.data.value());
  run_query(graph);
  return readback.data(*plan.output.data);
}

std::vector<StoredMeans> VulkanBackEnd::read_paths(const Plan& plan) {
  graph::Graph graph;
  Readback readback;
  readback.add_paths(graph, context_.resources,
                     import_paths(graph, runner_.begin_frame(graph, plan).lasting),
                     plan.view.size());
  run_query(graph);
  return {readback.paths().begin(), readback.paths().end()};
}

std::vector<float> VulkanBackEnd::map_tones(ToneMapping curve, std::span<const float> greys) {
  if (greys.empty()) return {};
  graph::Graph graph;
  const glm::uvec2 size(greys.size(), 1);
  const FrameView view = add_view(graph, place_view({}, size, {}));
  // The lanes beyond the picture's edge load too.
  std::vector padded(greys.begin(), greys.end());
  padded.resize(greys.size() + 64);
  const graph::BufferRef values = graph.add_data("greys", std::as_bytes(std::span(padded)));
  const graph::ImageRef ramp = graph.create_image("ramp", view.target(light_format));
  graph.add_raster_pass("ramp")
      .color(ramp, graph::overwrite)
      .reads({values})
      .pipeline({&shaders::full_screen_vert, &shaders::grey_ramp_frag})
      .run([=](graph::Commands& commands) {
        commands.push(commands[values]);
        commands.draw_full_screen();
      });
  const ToneInputs inputs{.light = ramp, .counters = values};
  const graph::ImageRef mapped =
      add_tone_mapping(graph, view, inputs, {.tone = {.mapping = curve}}, PixelFormat::rgba8);
  Readback readback;
  readback.add_picture(graph, context_.resources, mapped, PixelFormat::rgba8);
  run_query(graph);

  const Image image = readback.image();
  std::vector<float> results(greys.size());
  for (uint32_t x = 0; x < image.width; ++x) results[x] = image.pixel(x, 0).g;
  return results;
}

}  // namespace

std::unique_ptr<BackEnd> open_back_end(const DeviceSettings& settings) {
  return std::make_unique<VulkanBackEnd>(settings);
}

std::unique_ptr<HostedBackEnd> open_back_end(const VulkanDevice& host,
                                             const DeviceSettings& settings) {
  return std::make_unique<VulkanBackEnd>(host, settings);
}

}  // namespace diorama::render::vulkan

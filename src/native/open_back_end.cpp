#include "native/open_back_end.hpp"

#include <absl/cleanup/cleanup.h>
#include <absl/strings/match.h>
#include <unistd.h>

#include "base/fail.hpp"
#include "diorama/threads.hpp"
#include "native/drawing/rasterizer.hpp"
#include "native/frame_passes.hpp"
#include "native/passes/paths.hpp"
#include "native/passes/surface_data.hpp"

namespace diorama::render::native {
namespace {

DeviceInfo describe(std::string_view instruction_set) {
  return {.name = std::string(native_device_name),
          .type = DeviceType::cpu,
          .driver = fmt::format("{} on {} thread{}", instruction_set, thread_count(),
                                thread_count() == 1 ? "" : "s"),
          .has_ray_queries = true};
}

/// All cores draw a frame, so there is nothing to gain by returning before it is done.
struct FinishedFrame final : RunningFrame {
  FrameReport wait() override { return report; }
  Picture take_picture() override { return std::move(picture); }
  PixelData take_data() override { return std::move(data); }

  FrameReport report;
  Picture picture;
  PixelData data;
};

class NativeBackEnd final : public BackEnd {
 public:
  NativeBackEnd(const InstructionSet& set, bool traces_rays)
      : info_(describe(set.name)), kernels_(*set.kernels) {
    info_.has_ray_queries = traces_rays;
  }

  const DeviceInfo& device() const override { return info_; }
  Abilities abilities() const override {
    const auto memory = static_cast<uint64_t>(sysconf(_SC_PHYS_PAGES) * sysconf(_SC_PAGESIZE));
    return {.name = info_.name,
            .largest_side = largest_side,
            .draws_wireframes = true,
            .traces_rays = info_.has_ray_queries,
            .traces_only_paths = true,
            .texture_memory = memory / 2};
  }
  GeometryStorage& geometry_storage() override { return geometries_; }
  MipStorage& mip_storage() override { return textures_; }

  std::unique_ptr<RunningFrame> draw(const Plan& plan) override;

  std::vector<float> survey_textures(const Plan& plan) override {
    FinishedFrame result;
    Rasterizer().survey(begin_frame(plan, result));
    return std::move(result.report.texture_demand);
  }

  PixelData find_surfaces(const Plan& plan) override {
    FinishedFrame unused;
    return find_surface_data(begin_frame(plan, unused), false);
  }

  std::vector<StoredMeans> read_paths(const Plan& /*plan*/) override {
    return copy_paths(lasting_);
  }

  std::vector<float> map_tones(ToneMapping curve, std::span<const float> greys) override;

  void replace_shader(const std::string& /*name*/, std::vector<uint32_t> /*code*/) override {
    fail(ErrorKind::unsupported, "the native device has no shaders; choose a Vulkan device");
  }

  uint64_t bytes_uploaded() const override { return textures_.bytes_written(); }

 private:
  Frame begin_frame(const Plan& plan, FinishedFrame& result) {
    result.report.texture_demand.resize(plan.scene.materials().size());
    const Frame frame{plan,         kernels_, geometries_,          textures_,
                      environment_, lasting_, result.picture.stats, result.report.texture_demand};
    const PassTimer timer = frame.time("pose vertices", !plan.scene.posing().tasks.empty());
    HostGeometries::pose(plan.scene.posing());
    return frame;
  }

  DeviceInfo info_;
  const Kernels& kernels_;
  HostGeometries geometries_;
  HostTextures textures_;
  EnvironmentMaps environment_;
  Lasting lasting_;
  uint32_t shadow_maps_drawn_ = 0;  // Since the last picture.
};

std::unique_ptr<RunningFrame> NativeBackEnd::draw(const Plan& plan) {
  absl::Cleanup on_failure = [this] { lasting_.clear(); };
  if (!plan.output.passes.empty()) {
    fail(ErrorKind::unsupported,
         "the native device cannot run the SPIR-V of pass '{}'; choose a Vulkan device",
         plan.output.passes.front().name);
  }
  auto result = std::make_unique<FinishedFrame>();
  Picture& picture = result->picture;
  picture.stats = {.objects = plan.scene.objects().object_count(),
                   .shadow_maps_drawn = shadow_maps_drawn_,
                   .samples = plan.sample.count,
                   .device_memory = textures_.bytes_held(),
                   .splats = plan.scene.splats().count()};
  environment_.follow(plan);
  const Frame frame = begin_frame(plan, *result);
  auto [image, stops] = draw_frame(frame);
  picture.image = std::move(image);
  result->report.adapted_stops = stops;
  if (plan.output.data) result->data = find_surface_data(frame, true);
  shadow_maps_drawn_ = plan.output.is_wanted ? 0 : picture.stats.shadow_maps_drawn;
  lasting_.end_frame();
  std::move(on_failure).Cancel();
  return result;
}

std::vector<float> NativeBackEnd::map_tones(ToneMapping curve, std::span<const float> greys) {
  const auto count = static_cast<uint32_t>(greys.size());
  LightPlane ramp;
  ramp.resize({count, 1});
  std::ranges::transform(greys, ramp.row(0),
                         [](float grey) { return glm::vec4(grey, grey, grey, 1); });
  std::vector<glm::u8vec4> pixels(count);
  ToneJob job{{.curve = static_cast<uint32_t>(curve)}};
  job.size = ramp.size();
  job.pixels = std::as_writable_bytes(std::span(pixels)).data();
  kernels_.map_tones(job, ramp.row(0), {0, 0}, count);
  std::vector<float> results(count);
  std::ranges::transform(pixels, results.begin(),
                         [](glm::u8vec4 pixel) { return pixel.g / 255.0F; });
  return results;
}

}  // namespace

DeviceInfo describe_processor() {
  const std::vector<InstructionSet> sets = usable_instruction_sets();
  if (!sets.empty()) return describe(sets.front().name);
  DeviceInfo info = describe("no vector instructions");
  info.lacks = {"the instructions of SSE4 and AES, or of NEON"};
  return info;
}

std::unique_ptr<BackEnd> open_back_end(std::string_view instruction_set, bool traces_rays) {
  const auto is_wanted = [&](const std::string& name) {
    return instruction_set.empty() || absl::EqualsIgnoreCase(name, std::string(instruction_set));
  };
  for (const InstructionSet& set : usable_instruction_sets()) {
    if (is_wanted(set.name) || is_wanted(set.target_name))
      return std::make_unique<NativeBackEnd>(set, traces_rays);
  }
  fail(ErrorKind::unsupported, "the native device lacks {}",
       instruction_set.empty() ? describe_processor().lacks.front() : std::string(instruction_set));
}

}  // namespace diorama::render::native

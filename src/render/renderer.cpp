#include "diorama/renderer.hpp"

#include <deque>

#include "base/fail.hpp"
#include "base/fork.hpp"
#include "inspect/staging.hpp"
#include "render/device_choice.hpp"
#include "render/presenter.hpp"
#include "vulkan/open_back_end.hpp"

namespace diorama {

/// Gives each shot to the chosen device. If nobody named that and it is the native one, Vulkan
/// stands in for what only it can do.
class Renderer::Engine {
 public:
  explicit Engine(const DeviceSettings& settings)
      : settings_(settings), chosen_(render::open_best_back_end(settings), settings.cache_folder) {}

  Engine(const VulkanDevice& host, const DeviceSettings& settings)
      : settings_(settings),
        chosen_(render::vulkan::open_back_end(host, settings), settings.cache_folder) {}

  /// Only for an engine on a host's device. Returns the view of what `draw` drew.
  VulkanView draw_into(const VulkanTarget& target, absl::FunctionRef<void()> draw) {
    auto& back_end = dynamic_cast<render::vulkan::HostedBackEnd&>(chosen_.back_end());
    back_end.begin_target(target);
    try {
      draw();
    } catch (...) {
      back_end.end_target();
      throw;
    }
    return back_end.end_target();
  }

  /// Replaces an engine that a fork has left without its threads, and returns the one to use.
  static Engine& in_this_process(std::unique_ptr<Engine>& engine) {
    if (engine->is_at_home()) return *engine;
    const std::string& name = engine->chosen_.back_end().device().name;
    if (name != native_device_name) {
      fail(ErrorKind::unsupported,
           "{} was opened before this process was forked, and a Vulkan device does not survive "
           "that; make the renderer after the fork, or use the native device",
           name);
    }
    auto successor = std::make_unique<Engine>(engine->settings_);
    discard(engine);
    return *(engine = std::move(successor));
  }

  /// Destroying one from before a fork would wait for threads that are gone. Its memory is shared
  /// with the parent anyway.
  static void discard(std::unique_ptr<Engine>& engine) {
    if (engine && !engine->is_at_home()) std::ignore = engine.release();
    engine.reset();
  }

  render::Presenter& last_used() { return *last_used_; }

  Picture render(const Scene& scene, const Shot& shot) {
    const Scene& shown = staging_.stage(scene, shot);
    const Shot dressed = staging_.dress(scene, shown, shot);
    Picture picture = presenter_for(shot).render(shown, dressed);
    staging_.note_picture(dressed).apply(picture.data);
    return picture;
  }

  void submit(const Scene& scene, const Shot& shot) {
    const Scene& shown = staging_.stage(scene, shot);
    const Shot dressed = staging_.dress(scene, shown, shot);
    presenter_for(shot).submit(shown, dressed);
    submitted_.emplace_back(last_used_, staging_.note_picture(dressed));
  }

  Picture collect() {
    if (submitted_.empty()) fail(ErrorKind::usage, "there is no submitted picture to collect");
    const auto [presenter, correction] = std::move(submitted_.front());
    submitted_.pop_front();
    Picture picture = presenter->collect();
    correction.apply(picture.data);
    return picture;
  }

  std::optional<Hit> pick(const Scene& scene, Shot shot, glm::vec2 pixel) {
    const Scene& shown = staging_.stage(scene, shot);
    shot.options.edges = {};
    std::optional<Hit> hit =
        presenter_for(shot).pick(shown, staging_.dress(scene, shown, shot), pixel);
    if (hit) hit->material = staging_.materials().original(hit->material);
    return hit;
  }

  std::optional<Snap> snap(const Scene& scene, const Shot& shot, glm::vec2 pixel, float reach) {
    const std::optional<Hit> hit = pick(scene, shot, pixel);
    if (!hit) return std::nullopt;
    return staging_.snap(staging_.stage(scene, shot), *hit,
                         {view_of(scene, shot), {shot.width, shot.height}}, pixel, reach);
  }

  void replace_shader(const std::string& name, std::vector<uint32_t> code) {
    (may_use_vulkan() ? vulkan() : chosen_).replace_shader(name, std::move(code));
    has_own_shaders_ = true;
  }

 private:
  bool is_at_home() const { return forks_ == fork_count(); }

  render::Presenter& presenter_for(const Shot& shot) {
    render::Presenter& presenter = needs_vulkan(shot) ? vulkan() : chosen_;
    if (std::exchange(last_used_, &presenter) != &presenter) presenter.start_over();
    return presenter;
  }

  bool may_use_vulkan() {
    return settings_.device.empty() && chosen_.back_end().device().name == native_device_name;
  }

  render::Presenter& vulkan() {
    if (!vulkan_) vulkan_.emplace(render::vulkan::open_back_end(settings_), settings_.cache_folder);
    return *vulkan_;
  }

  bool needs_vulkan(const Shot& shot) {
    return may_use_vulkan() && (has_own_shaders_ || !shot.passes.empty());
  }

  uint32_t forks_ = fork_count();
  DeviceSettings settings_;
  render::Presenter chosen_;
  std::optional<render::Presenter> vulkan_;
  bool has_own_shaders_ = false;
  render::Presenter* last_used_ = &chosen_;
  inspect::Staging staging_;
  std::deque<std::pair<render::Presenter*, inspect::DataCorrection>> submitted_;
};

Renderer::Renderer(const DeviceSettings& settings) : engine_(std::make_unique<Engine>(settings)) {}
Renderer::Renderer(std::unique_ptr<Engine> engine) : engine_(std::move(engine)) {}
Renderer::~Renderer() { Engine::discard(engine_); }
Renderer::Renderer(Renderer&& other) noexcept = default;

Renderer& Renderer::operator=(Renderer&& other) noexcept {
  std::unique_ptr<Engine> earlier = std::exchange(engine_, std::move(other.engine_));
  Engine::discard(earlier);
  return *this;
}

const DeviceInfo& Renderer::device() const { return engine_->last_used().back_end().device(); }

Picture Renderer::render(const Scene& scene, const Shot& shot) {
  return Engine::in_this_process(engine_).render(scene, shot);
}

void Renderer::submit(const Scene& scene, const Shot& shot) {
  Engine::in_this_process(engine_).submit(scene, shot);
}

Picture Renderer::collect() { return Engine::in_this_process(engine_).collect(); }

std::optional<Hit> Renderer::pick(const Scene& scene, const Shot& shot, glm::vec2 pixel) {
  return Engine::in_this_process(engine_).pick(scene, shot, pixel);
}

std::optional<Snap> Renderer::snap(const Scene& scene, const Shot& shot, glm::vec2 pixel,
                                   float reach) {
  return Engine::in_this_process(engine_).snap(scene, shot, pixel, reach);
}

std::vector<float> Renderer::map_tones(ToneMapping curve, std::span<const float> greys) {
  return Engine::in_this_process(engine_).last_used().back_end().map_tones(curve, greys);
}

void Renderer::replace_shader(const std::string& name, std::vector<uint32_t> code) {
  Engine::in_this_process(engine_).replace_shader(name, std::move(code));
}

VulkanRenderer::VulkanRenderer(const VulkanDevice& device, const DeviceSettings& settings)
    : Renderer(std::make_unique<Engine>(device, settings)) {}

Picture VulkanRenderer::render(const Scene& scene, const Shot& shot, const VulkanTarget& target) {
  Picture picture;
  Engine::in_this_process(engine_).draw_into(target, [&] { picture = render(scene, shot); });
  return picture;
}

VulkanView VulkanRenderer::submit(const Scene& scene, const Shot& shot,
                                  const VulkanTarget& target) {
  return Engine::in_this_process(engine_).draw_into(target, [&] { submit(scene, shot); });
}

}  // namespace diorama

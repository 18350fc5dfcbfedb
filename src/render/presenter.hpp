#pragma once

#include <deque>

#include "plan/back_end.hpp"
#include "plan/planner.hpp"

namespace diorama::render {

/// Makes pictures on one back end: it passes the planner's plans on, and reports back.
class Presenter {
 public:
  Presenter(std::unique_ptr<BackEnd> back_end, const std::filesystem::path& cache_folder)
      : back_end_(std::move(back_end)),
        planner_(back_end_->abilities(), back_end_->geometry_storage(), back_end_->mip_storage(),
                 cache_folder) {}

  BackEnd& back_end() { return *back_end_; }

  /// These are `Renderer`'s. `collect` needs a submitted picture.
  Picture render(const Scene& scene, const Shot& wanted);
  void submit(const Scene& scene, const Shot& wanted);
  Picture collect();
  std::optional<Hit> pick(const Scene& scene, const Shot& wanted, glm::vec2 pixel);
  void replace_shader(const std::string& name, std::vector<uint32_t> code);

  /// The next picture does not continue the last.
  void start_over() { planner_.start_over(); }

 private:
  /// A frame that has been submitted and not yet collected.
  struct Pending {
    std::unique_ptr<RunningFrame> running;
    float least_texture_demand = 0.0F;
    std::string_view denoiser;
    std::unique_ptr<RunningFrame> first_sample;  // Of several; it draws the shadow maps.
    std::vector<std::string> warnings;
    uint64_t bytes_uploaded = 0;
  };

  Shot prepare(const Scene& scene, const Shot& shot);
  std::optional<Picture> take_samples(const Scene& scene, Shot shot, bool overlaps,
                                      PixelData& data);
  Pending draw(const Plan& plan);
  Pending draw_with_host_denoiser(Plan plan);
  std::pair<Pending, FrameReport> draw_completely(const Scene& scene, const Shot& shot,
                                                  uint32_t sample);
  FrameReport wait(Pending& frame);
  void close(Pending& frame);
  Picture finish(Pending frame, const FrameReport& report);

  std::unique_ptr<BackEnd> back_end_;
  Planner planner_;
  std::deque<Pending> pending_;
  uint64_t uploaded_before_ = 0;
};

}  // namespace diorama::render

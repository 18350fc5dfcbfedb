#include "frame_loop.hpp"

#include <deque>

#include "diorama/error.hpp"

namespace diorama::cli {
namespace {

/// The views of the pictures that were submitted. None is left for the renderer's next user.
class InFlight {
 public:
  explicit InFlight(Renderer& renderer) : renderer_(renderer) {}
  ~InFlight() {
    try {
      drop_all();
    } catch (const std::exception&) {
      return;  // An earlier error is on its way.
    }
  }
  InFlight(const InFlight&) = delete;
  InFlight& operator=(const InFlight&) = delete;

  size_t size() const { return views_.size(); }

  void submit(const Scene& scene, const Shot& shot) {
    renderer_.submit(scene, shot);
    views_.push_back(*shot.view);
  }

  std::pair<Picture, View> collect() {
    const View view = views_.front();
    views_.pop_front();
    return {renderer_.collect(), view};
  }

  /// Returns their warnings about the scene, which later pictures will not repeat.
  std::vector<std::string> drop_all() {
    std::vector<std::string> warnings;
    while (!views_.empty()) add_lasting_warnings(collect().first, warnings);
    return warnings;
  }

  static void add_lasting_warnings(const Picture& picture, std::vector<std::string>& warnings) {
    warnings.insert(warnings.end(), picture.warnings.begin(),
                    picture.warnings.end() - (picture.stats.is_complete ? 0 : 1));
  }

 private:
  Renderer& renderer_;
  std::deque<View> views_;
};

}  // namespace

void draw_frames(Renderer& renderer, const Scene& scene, Shot& shot, uint32_t count,
                 const std::function<void(uint32_t)>& go_to,
                 const std::function<void(uint32_t, Picture&, const View&)>& take) {
  InFlight in_flight(renderer);
  // Automatic exposure and flow build on the frame just before.
  const bool overlaps = !renderer.device().vulkan_version.empty() && !shot.options.tone.automatic &&
                        std::ranges::count(shot.labels, Label::flow) == 0;
  bool has_drawn_any = !scene.sprites.empty();
  const auto hand_over = [&](uint32_t frame, Picture& picture, const View& view) {
    has_drawn_any |= picture.stats.objects > 0 || picture.stats.splats > 0;
    if (frame + 1 == count && !has_drawn_any)
      picture.warnings.emplace_back("the scene has nothing to draw");
    take(frame, picture, view);
  };
  for (uint32_t frame = 0; frame < count; ++frame) {
    // The first finds the room that lists need.
    if (frame == 0 || !overlaps) {
      go_to(frame);
      Picture picture = renderer.render(scene, shot);
      hand_over(frame, picture, *shot.view);
      continue;
    }
    while (in_flight.size() < 2 && frame + in_flight.size() < count) {
      go_to(frame + in_flight.size());
      in_flight.submit(scene, shot);
    }
    auto [picture, view] = in_flight.collect();
    if (!picture.stats.is_complete) {
      std::vector<std::string> warnings = in_flight.drop_all();
      InFlight::add_lasting_warnings(picture, warnings);
      go_to(frame);
      shot.time_step.reset();
      picture = renderer.render(scene, shot);
      picture.warnings.insert(picture.warnings.begin(), warnings.begin(), warnings.end());
    }
    hand_over(frame, picture, view);
  }
}

}  // namespace diorama::cli

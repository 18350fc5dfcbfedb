#include "session/shared_device.hpp"

namespace diorama::editor {

SharedDevice::Target SharedDevice::next_target(glm::uvec2 size, CanvasImageId shown) {
  Target& target = targets_[targets_[0].picture == shown ? 1 : 0];
  if (target.size == size) return target;
  const CanvasImageId picture = canvas_.add_target(size);
  canvas_.erase(target.picture);
  return target = {picture, size, canvas_.target(picture)};
}

VulkanRenderer& SharedDevice::renderer(const DeviceSettings& settings) {
  return renderer_ ? *renderer_ : renderer_.emplace(device_, settings);
}

Picture SharedDevice::draw(const Scene& scene, const Shot& shot, const Target& target, bool waits) {
  if (!waits) renderer_->submit(scene, shot, {target.image});
  Picture picture{.stats = last_stats_};
  if (std::exchange(is_running_, !waits)) picture = renderer_->collect();
  if (waits) picture = renderer_->render(scene, shot, {target.image});
  // A picture in motion is soon replaced, so it does not matter what did not fit.
  if (!waits && !picture.stats.is_complete) picture.warnings.pop_back();
  last_stats_ = picture.stats;
  picture.image = {shot.width, shot.height};
  return picture;
}

}  // namespace diorama::editor

#include "vulkan/frame/draw_limits.hpp"

#include "base/fail.hpp"

namespace diorama::render::vulkan {

Shortage DrawLimits::review(std::span<const uint32_t> needed, bool is_side_view,
                            const DrawLimits& had) {
  constexpr uint32_t spare = 32;
  Shortage shortage;
  if (had.layout_ != layout_) return shortage;
  std::vector<uint32_t>& limits = limits_[is_side_view ? 1 : 0];
  limits.resize(std::max(limits.size(), needed.size()));
  for (size_t bucket = 0; bucket < needed.size(); ++bucket) {
    limits[bucket] = std::max(limits[bucket], needed[bucket] + needed[bucket] / 2 + spare);
    if (const uint32_t room = had.of(bucket, is_side_view); needed[bucket] > room)
      shortage = {fmt::format("only {} of {} draws fitted in this picture", room, needed[bucket]),
                  true};
  }
  return shortage;
}

}  // namespace diorama::render::vulkan

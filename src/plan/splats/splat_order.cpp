#include "plan/splats/splat_order.hpp"

#include <glm/gtc/matrix_access.hpp>

#include "base/bytes.hpp"
#include "base/parallel.hpp"

namespace diorama::render {
namespace {

constexpr size_t splats_per_task = 1 << 17;
constexpr int digit_bits = 13;
constexpr int key_bits = 2 * digit_bits;
constexpr uint64_t unseen = UINT64_MAX;

/// Ranks the splats of one cloud. The leading bits of a positive float order as it does.
class Ranker {
 public:
  Ranker(const ShownCloud& shown, const CloudData& data, const PlacedView& view)
      : source_(shown.cloud->source),
        first_(shown.first),
        clip_from_local_(data.clip_from_local),
        linear_(shown.world.linear),
        offset_(shown.world.translation - view.position),
        is_parallel_(view.data.eye.w == 0),
        forward_(view.forward()),
        widened_(1.0F + 4.0F / data.half_resolution) {
    const auto length_of_row = [&](int row) {
      return glm::length(glm::vec3(glm::row(clip_from_local_, row)));
    };
    growth_ =
        splat_cutoff * (glm::vec2(length_of_row(0), length_of_row(1)) + 1.3F * length_of_row(3));
  }

  uint64_t operator()(size_t index) const {
    const glm::vec3& position = source_.positions[index];
    const glm::vec3 scale = glm::abs(source_.splats.scales[index]);
    const glm::vec4 clip = clip_from_local_ * glm::vec4(position, 1);
    const glm::vec2 edge = widened_ * clip.w + growth_ * std::max({scale.x, scale.y, scale.z});
    if (!(clip.z > 0 && clip.z <= clip.w && std::abs(clip.x) <= edge.x &&
          std::abs(clip.y) <= edge.y))
      return unseen;
    const glm::vec3 seen = linear_ * position + offset_;
    const float distance =
        is_parallel_ ? std::max(0.0F, glm::dot(seen, forward_)) : glm::length(seen);
    return uint64_t{std::bit_cast<uint32_t>(distance) << 1 >> (32 - key_bits)} << 32 |
           (first_ + index);
  }

 private:
  const Primitive& source_;
  uint32_t first_;
  glm::mat4 clip_from_local_;
  glm::mat3 linear_;
  glm::vec3 offset_;
  bool is_parallel_;
  glm::vec3 forward_;
  glm::vec2 widened_;  // By the blur that every splat gets.
  glm::vec2 growth_{0.0F};
};

/// One stable pass of a radix sort, which also drops the unseen.
template <class Out>
void sort_by_digit(std::span<const uint64_t> in, int shift, BulkVector<Out>& out) {
  using Counts = std::array<uint32_t, size_t{1} << digit_bits>;
  const auto for_each_entry = [&](std::vector<Counts>& places, const auto& visit) {
    parallel_chunks(in.size(), splats_per_task, [&](size_t begin, size_t end) {
      Counts& own = places[begin / splats_per_task];
      for (const uint64_t entry : in.subspan(begin, end - begin)) {
        if (entry != unseen) visit(entry, own[(entry >> shift) % own.size()]++);
      }
    });
  };
  std::vector<Counts> places(divide_up(in.size(), splats_per_task));
  for_each_entry(places, [](uint64_t /*entry*/, uint32_t /*place*/) {});
  uint32_t total = 0;
  for (size_t digit = 0; digit < std::tuple_size_v<Counts>; ++digit) {
    for (Counts& task : places) total += std::exchange(task[digit], total);
  }
  out.resize(total);
  for_each_entry(places,
                 [&](uint64_t entry, uint32_t place) { out[place] = static_cast<Out>(entry); });
}

}  // namespace

bool SplatOrder::update(const SplatList& list, Revision revision, const SplatPlan& plan,
                        const PlacedView& view) {
  if (revision == revision_ && view == view_) return false;
  revision_ = 0;
  entries_[0].resize(list.count());
  parallel_for(plan.clouds.size(), [&](size_t i) {
    const ShownCloud& shown = list.clouds()[i];
    const Ranker rank(shown, plan.clouds[i], view);
    parallel_chunks(plan.clouds[i].count, splats_per_task, [&](size_t begin, size_t end) {
      for (size_t index = begin; index < end; ++index)
        entries_[0][shown.first + index] = rank(index);
    });
  });
  sort_by_digit(entries_[0], 32, entries_[1]);
  sort_by_digit(entries_[1], 32 + digit_bits, numbers_);
  revision_ = revision;
  view_ = view;
  return true;
}

}  // namespace diorama::render

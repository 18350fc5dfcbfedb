#pragma once

#include "native/simd/batch.hpp"
#include "native/simd/scan.hpp"

HWY_BEFORE_NAMESPACE();
namespace diorama::render::native::HWY_NAMESPACE {

/// The part of a triangle in one pixel, for surfaces that cannot go straight into the buffer.
struct Fragment {
  uint32_t id;
  uint16_t pixel;  ///< In the tile, by rows.
  uint8_t coverage;
  std::array<float, 4> depths;  ///< Of each sample, covered or not.

  HWY_INLINE int place() const { return place_in_tile(pixel % tile_side, pixel / tile_side); }
  HWY_INLINE float middle_depth(int samples) const {
    return samples == 1 ? depths[0] : 0.5F * (depths[0] + depths[3]);
  }
};

/// Adds a fragment for each pixel of a stamp in which any sample `counts`, with its `kept` samples.
template <int Samples>
HWY_INLINE void add_fragments(const Covered& stamp, Bool counts, Bool kept, uint32_t id,
                              std::vector<Fragment>& fragments) {
  constexpr uint32_t all = (1U << Samples) - 1;
  uint32_t bits = counts.bits();
  if (bits == 0) return;
  const Spilled depths(stamp.depth);
  while (bits != 0) {
    const int index = std::countr_zero(bits) / Samples;
    const int pixel = (stamp.y + index / Stamp<Samples>::width) * tile_side + stamp.x +
                      index % Stamp<Samples>::width;
    Fragment& fragment =
        fragments.emplace_back(id, static_cast<uint16_t>(pixel),
                               static_cast<uint8_t>(kept.bits() >> (Samples * index) & all));
    std::copy_n(&depths.values[Samples * index], Samples, fragment.depths.data());
    bits &= ~(all << (Samples * index));
  }
}

/// Sorts fragments by material, a batch at a time. Calls `visit(run, first)` for each run, whose
/// samples' numbers count from fragment `first`.
template <class Fragments, class Visit>
HWY_INLINE void batch_fragments(const Fragments& fragments, Batch& batch, const Visit& visit) {
  for (size_t first = 0, end = 0; first < fragments.size(); first = end) {
    for (; end < fragments.size() && !batch.is_full(); ++end)
      batch.add(fragments[end].pixel, fragments[end].coverage, fragments[end].id);
    for (const MaterialRun& run : batch.sort()) visit(run, first);
  }
}

/// Takes the samples that their alpha does not cover out of masked fragments, and with a
/// `least_alpha` out of blended ones. `is_smooth` makes the cutoff a ramp, as a picture with MSAA
/// or dithering has it.
void test_alphas(const DrawnView& drawn, glm::ivec2 corner, int samples, bool is_smooth,
                 std::span<Fragment> fragments, float least_alpha = 0);

}  // namespace diorama::render::native::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

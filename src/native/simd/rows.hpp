#pragma once

#include "native/simd/vectors.hpp"

HWY_BEFORE_NAMESPACE();
namespace diorama::render::native::HWY_NAMESPACE {

// Moves between records in memory and lanes. Loading a row of four numbers for each lane and
// transposing them is several times quicker than four gathers.

using RowTag = hn::FixedTag<float, 4>;
using Row = hn::Vec<RowTag>;

HWY_INLINE Row load_row(const void* values) {
  return hn::LoadU(RowTag(), static_cast<const float*>(values));
}
HWY_INLINE void store_row(Row row, void* values) {
  hn::StoreU(row, RowTag(), static_cast<float*>(values));
}

/// Two numbers from each place, so that nothing beyond a shorter vector is read.
HWY_INLINE Row load_pairs(const float* first, const float* second) {
  const hn::Half<RowTag> pair;
  return hn::Combine(RowTag(), hn::LoadU(pair, second), hn::LoadU(pair, first));
}

/// Transposes each block of four lanes.
HWY_INLINE Vec4 transposed(const Vec4& rows) {
  const FloatTag single;
  const hn::Repartition<uint64_t, FloatTag> pairs;
  const auto low_01 = hn::BitCast(pairs, hn::InterleaveLower(single, rows.x.v, rows.y.v));
  const auto low_23 = hn::BitCast(pairs, hn::InterleaveLower(single, rows.z.v, rows.w.v));
  const auto high_01 = hn::BitCast(pairs, hn::InterleaveUpper(single, rows.x.v, rows.y.v));
  const auto high_23 = hn::BitCast(pairs, hn::InterleaveUpper(single, rows.z.v, rows.w.v));
  return {hn::BitCast(single, hn::InterleaveLower(pairs, low_01, low_23)),
          hn::BitCast(single, hn::InterleaveUpper(pairs, low_01, low_23)),
          hn::BitCast(single, hn::InterleaveLower(pairs, high_01, high_23)),
          hn::BitCast(single, hn::InterleaveUpper(pairs, high_01, high_23))};
}

/// Joins the rows of every fourth lane from `lane` on.
template <int Lanes, class RowOf>
HWY_INLINE auto join_rows(const RowOf& row_of, int lane) {
  if constexpr (Lanes == 4) {
    return row_of(lane);
  } else {
    return hn::Combine(hn::FixedTag<float, Lanes>(), join_rows<Lanes / 2>(row_of, lane + Lanes / 2),
                       join_rows<Lanes / 2>(row_of, lane));
  }
}

/// The vector that is `row_of(lane)` in each lane.
template <class RowOf>
HWY_INLINE Vec4 load_rows(const RowOf& row_of) {
  return transposed({join_rows<lane_count>(row_of, 0), join_rows<lane_count>(row_of, 1),
                     join_rows<lane_count>(row_of, 2), join_rows<lane_count>(row_of, 3)});
}

/// The 16 bytes from `elements[indices[lane]]` on.
template <class Element>
HWY_INLINE Vec4 load_rows(const Element* elements, const Spilled<uint32_t>& indices) {
  return load_rows(
      [&](int lane) __attribute__((always_inline)) { return load_row(elements + indices[lane]); });
}

HWY_INLINE Vec4 load_rows(const glm::vec4* consecutive) {
  return load_rows([&](int lane)
                       __attribute__((always_inline)) { return load_row(consecutive + lane); });
}

/// A vector's lanes, to be read one at a time.
class SpilledRows {
 public:
  HWY_INLINE explicit SpilledRows(const Vec4& lanes) {
    const Vec4 rows = transposed(lanes);
    for (int i = 0; i < 4; ++i) rows[i].store(values_[i].data());
  }

  HWY_INLINE Row operator[](size_t lane) const {
    return load_row(&values_[lane % 4][lane / 4 * 4]);
  }

  HWY_INLINE void store(glm::vec4* consecutive, size_t count) const {
    for (size_t lane = 0; lane < count; ++lane) store_row((*this)[lane], consecutive + lane);
  }

 private:
  alignas(64) std::array<std::array<float, lane_count>, 4> values_;
};

/// The centres of the pixels from (x, y) on.
HWY_INLINE Vec2 pixels_in_row(uint32_t x, uint32_t y) {
  return {Float(lane_numbers()) + (static_cast<float>(x) + 0.5F), static_cast<float>(y) + 0.5F};
}

/// How many lanes from `first` on lie before `end`.
HWY_INLINE size_t lanes_before(size_t first, size_t end) {
  return std::min<size_t>(lane_count, end - first);
}

}  // namespace diorama::render::native::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

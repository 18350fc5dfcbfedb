#pragma once

#include "plan/scene/revisions.hpp"
#include "plan/splats/splat_plan.hpp"

namespace diorama::render {

/// The numbers of the splats that a view may show, sorted by their distance with the nearest first.
class SplatOrder {
 public:
  /// Sorts on all cores, unless the view and the list's `revision` are as before. Returns whether
  /// it did.
  bool update(const SplatList& list, Revision revision, const SplatPlan& plan,
              const PlacedView& view);

  std::span<const uint32_t> numbers() const { return numbers_; }

 private:
  Revision revision_ = 0;
  PlacedView view_;
  BulkVector<uint32_t> numbers_;
  std::array<BulkVector<uint64_t>, 2> entries_;  // A key above a number.
};

}  // namespace diorama::render

#pragma once

#include "base/warnings.hpp"
#include "formats/budget.hpp"
#include "usd/timeline.hpp"

namespace diorama::usd {

/// What every step of a stage's conversion works with.
struct Import {
  Scene& scene;
  Warnings& warnings;
  Budget& budget;
  Timeline timeline;
  double metres_per_unit;

  /// An attribute's value in the scene's own pose.
  template <class T>
  T get(const pxr::UsdAttribute& attribute, const T& fallback = {}) const {
    return value_of(attribute, timeline.start(), fallback);
  }
};

}  // namespace diorama::usd

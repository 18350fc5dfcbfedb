#pragma once

#include "formats/fbx/document.hpp"

namespace diorama::fbx {

/// The course of one number.
struct Curve {
  enum class Shape : uint8_t { hold, hold_next, line, cubic };

  /// A handle of a Bézier segment.
  struct Tangent {
    double slope = 0;
    double weight = 1.0 / 3;  ///< Its length, as a share of the segment's time.
  };

  /// A key, and the segment that follows it.
  struct Key {
    double time = 0;  ///< In seconds.
    double value = 0;
    Shape shape = Shape::line;
    Tangent leaving;
    Tangent arriving;  ///< At the next key.
  };

  /// What happens beyond an end.
  struct Extrapolation {
    /// The file's letter: C holds, K keeps the slope, R repeats, A adds up and M mirrors.
    char mode = 'C';
    double repeats = std::numeric_limits<double>::infinity();
  };

  std::vector<Key> keys;  ///< In order of time.
  Extrapolation before;
  Extrapolation after;

  /// There must be a key.
  double at(double time) const;
};

/// Reads an `AnimationCurve` of version 7, or a take's `Channel` of version 6.
Curve read_curve(const Record& record, const Document& document);

}  // namespace diorama::fbx

#pragma once

#include "formats/fbx/curve.hpp"

namespace diorama::fbx {

/// What one animation layer does to one property.
struct Track {
  std::string_view property;
  const Object* layer = nullptr;  ///< Null for the first, which replaces the saved value.
  /// For each component. One without a curve takes its constant, or else is left alone.
  std::array<std::shared_ptr<const Curve>, 3> curves;
  std::array<std::optional<double>, 3> constants;
};

/// An animation: a stack of layers in version 7.
struct Take {
  std::string name;
  double start = 0;  ///< In seconds.
  double stop = 0;
  absl::flat_hash_map<const Object*, std::vector<Track>> tracks;  ///< In the layers' order.

  std::span<const Track> tracks_of(const Object& object) const;
};

/// Those that have any curve.
std::vector<Take> read_takes(const Document& document);

}  // namespace diorama::fbx

#pragma once

#include <cstdint>
#include <string>
#include <variant>
#include <vector>

#include "diorama/hierarchy.hpp"

#pragma GCC visibility push(default)
namespace diorama {

/// What a channel can animate. Each is named for its field. Baked files store these numbers, so
/// new ones go at the end.
enum class Property : uint8_t {
  // Of a node.
  translation,
  rotation,  ///< As x, y, z, w.
  scale,
  weights,
  weight,   ///< The one that `Channel::part` counts.
  visible,  ///< Any value but 0 is true.
  // Of a light.
  light_color,
  intensity,
  range,
  inner_cone_angle,
  outer_cone_angle,
  // Of a camera.
  vertical_angle,
  height,
  aspect_ratio,
  near,
  far,
  // Of a material.
  base_color,
  metallic,
  roughness,
  normal_scale,
  occlusion_strength,
  emissive,
  emissive_strength,
  alpha_cutoff,
  ior,
  specular_strength,
  specular_color,
  transmission,
  thickness,
  attenuation_distance,
  attenuation_color,
  dispersion,
  diffuse_transmission,
  diffuse_transmission_color,
  clearcoat,
  clearcoat_roughness,
  clearcoat_normal_scale,
  sheen_color,
  sheen_roughness,
  iridescence,
  iridescence_ior,
  iridescence_thinnest,
  iridescence_thickest,
  anisotropy,
  anisotropy_rotation,
  // Of the material's map that `Channel::part` counts, in the order of `for_each_map`.
  map_offset,
  map_rotation,
  map_scale,
};

enum class Interpolation : uint8_t { step, linear, cubic_spline };

using Target = std::variant<NodeId, LightId, CameraId, MaterialId>;

/// The course of one property, as in glTF. Before its first key and after its last, it holds.
struct Channel {
  Target target;  ///< If its row is erased, the channel does nothing.
  Property property = Property::translation;
  uint32_t part = 0;
  Interpolation interpolation = Interpolation::linear;
  SharedArray<float> times;  ///< In seconds, rising.
  /// The property's numbers for each key. A spline has them thrice: in-tangent, value, out-tangent.
  SharedArray<float> values;

  /// How many numbers make one value.
  size_t width() const {
    const size_t parts = times.size() * (interpolation == Interpolation::cubic_spline ? 3 : 1);
    return parts == 0 ? 0 : values.size() / parts;
  }

  friend bool operator==(const Channel&, const Channel&) = default;
};

/// An animation. It runs from 0 to its last key.
struct Clip {
  std::string name;
  std::vector<Channel> channels;
  Metadata metadata;

  /// The time of its last key, in seconds.
  double duration() const;

  friend bool operator==(const Clip&, const Clip&) = default;
};
using ClipId = Id<Clip>;

/// Throws `Error` unless the property suits the target, the times rise, and there are the right
/// number of finite values.
void validate(const Channel& channel);
void validate(const Clip& clip);

/// The value of a valid channel at `time`. Rotations take the shorter way, at an even speed.
std::vector<double> sample(const Channel& channel, double time);

}  // namespace diorama
#pragma GCC visibility pop

#pragma once

#include <span>

#include "diorama/scene.hpp"

// Reads and writes what channels animate.

namespace diorama {

/// How many numbers a value has; 0 if that is up to the channel.
size_t property_width(Property property);

/// Whether the channel's kind of target has its property and part.
bool suits_target(const Channel& channel);

bool has_target(const Scene& scene, const Target& target);

/// The target exists, and the value has the channel's width.
void read_property(const Scene& scene, const Channel& channel, std::span<double> value);

/// The same. It marks no change if the value is there already.
void write_property(Scene& scene, const Channel& channel, std::span<const double> value);

/// Like the public `sample`, into `value`.
void sample(const Channel& channel, double time, std::span<double> value);

/// Moves `value` a `share` of the way to `goal`.
void blend(Property property, std::span<double> value, std::span<const double> goal, double share);

}  // namespace diorama

#pragma once

#include "diorama/clip.hpp"

namespace diorama {

/// How finely curves are turned into straight segments.
inline constexpr double samples_per_second = 30;

/// Whether each key comes strictly after the one before, as glTF demands.
bool has_rising_times(const Channel& channel);

/// Puts finite keys in order, and parts equal times by the least step. It leaves a channel alone
/// whose values do not divide among its keys.
void sort_keys(Channel& channel);

/// Appends `end` to rising `times`, after enough even steps to make thirty a second, within reason.
void append_moments(std::vector<double>& times, double end, double units_per_second = 1);

/// Straight segments through `values`, which has the same count of numbers for each of the `times`.
/// Those count from `start`. Keys within a run of equal ones are left out, and NaN becomes 0.
Channel join_samples(Target target, Property property, std::span<const double> times, double start,
                     std::span<const float> values);

SharedArray<float> scaled(const SharedArray<float>& numbers, float factor);

}  // namespace diorama

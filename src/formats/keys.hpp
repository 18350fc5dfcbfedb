#pragma once

#include "diorama/clip.hpp"

namespace diorama {

/// Whether each key comes strictly after the one before, as glTF demands.
bool has_rising_times(const Channel& channel);

/// Puts finite keys in order, and parts equal times by the least step. It leaves a channel alone
/// whose values do not divide among its keys.
void sort_keys(Channel& channel);

SharedArray<float> scaled(const SharedArray<float>& numbers, float factor);

}  // namespace diorama

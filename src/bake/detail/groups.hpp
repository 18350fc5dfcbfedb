#pragma once

#include "bake/detail/patch.hpp"

namespace diorama::detail {

/// Positions in a list of patches.
using Group = std::vector<uint32_t>;

/// Parts `patches` into groups of about sixteen, with as few sites as it can between groups.
/// Patches that touch nothing join those near them.
std::vector<Group> form_groups(std::span<const Patch> patches, std::span<const uint32_t> sites);

}  // namespace diorama::detail

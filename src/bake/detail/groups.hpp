#pragma once

#include "bake/detail/draft_cluster.hpp"

namespace diorama::detail {

/// Positions in a list of drafts.
using Group = std::vector<uint32_t>;

/// Parts `drafts` into groups of about sixteen, with as few sites as it can between groups.
/// Drafts that touch nothing join those near them.
std::vector<Group> form_groups(std::span<const DraftCluster> drafts,
                               std::span<const uint32_t> sites);

}  // namespace diorama::detail

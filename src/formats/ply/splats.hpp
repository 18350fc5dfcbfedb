#pragma once

#include "formats/load_context.hpp"
#include "formats/ply/rows.hpp"

// Gaussian splats, as their trainers write them and as PlayCanvas compresses them.

namespace diorama::ply {

bool holds_splats(const Header& header);

Scene read_splats(const Header& header, RowReader rows, LoadContext& context);

}  // namespace diorama::ply

#pragma once

#include "formats/load_context.hpp"
#include "formats/ply/rows.hpp"

// Gaussian splats, as their trainers write them and as PlayCanvas compresses them.

namespace diorama::ply {

/// Warns of a file that has only some of their properties.
bool holds_splats(const Header& header, Warnings& warnings);

Scene read_splats(const Header& header, RowReader rows, LoadContext& context);

}  // namespace diorama::ply

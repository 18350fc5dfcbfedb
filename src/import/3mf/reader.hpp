#pragma once

#include "formats/helper/protocol.hpp"

// 3MF with its production, materials and beam lattice extensions, and slicers' projects. Assimp 5.2
// ignores the file's unit, and finds nothing in the files of several parts that slicers write.

namespace diorama::threemf {

/// Throws `Error` for a damaged ZIP archive.
bool recognises(const Bytes& file);

helper::Imported read(const Bytes& file, bool ignore_up);

}  // namespace diorama::threemf

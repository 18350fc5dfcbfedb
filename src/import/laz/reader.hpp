#pragma once

#include "formats/helper/protocol.hpp"

namespace diorama::laz {

/// Unpacks with LASzip. Throws `Error` with the way to install that, if it is missing.
helper::Imported read(const Bytes& file, bool ignore_up);

}  // namespace diorama::laz

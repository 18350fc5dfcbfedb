#pragma once

#include "formats/helper/protocol.hpp"

namespace diorama::cad {

/// Reads STEP or IGES with Open CASCADE. While it does, the process can open no file.
helper::Imported read(const Bytes& file, const helper::Job& job);

}  // namespace diorama::cad

#pragma once

#include "formats/helper/protocol.hpp"

namespace diorama::usd {

/// Reads a layer or a package, with all that it refers to. It can be called once in a process.
helper::Imported read(const helper::Job& job, const Bytes& model, const helper::Fetch& fetch);

}  // namespace diorama::usd

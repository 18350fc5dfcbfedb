#pragma once

#include "formats/helper/protocol.hpp"

namespace diorama::helper {

/// Reads any other format in the helper process. Its crash, hang or refusal is an `Error`, which
/// may be an `UnknownFormat`.
Scene read(const Bytes& file, LoadContext& context);

}  // namespace diorama::helper

#pragma once

#include "formats/helper/protocol.hpp"

namespace diorama::helper {

/// "STEP", "IGES" or nothing.
std::string_view cad_format_of(std::span<const std::byte> file);

/// Reads any other format in a helper process. Its crash, hang or refusal is an `Error`, which
/// may be an `UnknownFormat`.
Scene read(const Bytes& file, LoadContext& context);

}  // namespace diorama::helper

#pragma once

#include "formats/helper/protocol.hpp"

namespace diorama::helper {

/// ".usda", ".usdc", ".usdz" or nothing, by the file's content.
std::string_view usd_ending_of(std::span<const std::byte> file);

/// "STEP", "IGES" or nothing.
std::string_view cad_format_of(std::span<const std::byte> file);

/// Reads any other format in a helper process. Its crash, hang or refusal is an `Error`, which
/// may be an `UnknownFormat`.
Scene read(const Bytes& file, LoadContext& context);

}  // namespace diorama::helper

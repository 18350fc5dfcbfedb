#pragma once

#include <map>

#include "formats/classic/classic_material.hpp"

namespace diorama::obj {

/// Materials by their name in UTF-8.
using Library = std::map<std::string, ClassicMaterial>;

/// Adds the materials of an MTL file, which lies at `path`. A line that makes no sense is skipped
/// with a warning.
void read_mtl(const Bytes& file, const std::filesystem::path& path, LoadContext& context,
              Library& library);

}  // namespace diorama::obj

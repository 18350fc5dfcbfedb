#pragma once

#include <functional>

#include "formats/helper/protocol.hpp"

namespace diorama::assimp {

/// Gets a file that the model names, or nothing if there is none.
using Fetch = std::function<std::optional<Bytes>(const std::string& name)>;

/// Reads the model called `name`, by its extension or else by its content. Throws `Error`,
/// which may be a `helper::UnknownFormat`.
helper::Imported read(const std::string& name, const Bytes& model, bool ignore_up,
                      const Fetch& fetch);

}  // namespace diorama::assimp

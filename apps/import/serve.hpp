#pragma once

#include "formats/helper/protocol.hpp"

namespace diorama::helper {

using Reader = Imported (*)(const Job& job, const Bytes& model, const Fetch& fetch);

/// The whole life of a helper process: it limits itself, reads one model and sends the result or
/// the failure. Returns the exit status.
int serve(std::span<char* const> command, Reader read);

}  // namespace diorama::helper

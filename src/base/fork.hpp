#pragma once

#include <cstdint>

namespace diorama {

/// Grows in the child of each fork after the first call. A child has none of its parent's other
/// threads, so whatever owns one notes this number and compares it before waiting for any.
uint32_t fork_count();

}  // namespace diorama

#pragma once

#include <cstddef>

namespace diorama {

/// Asks the system to back what it can of a fresh allocation with huge pages. Filling memory
/// through 4 KiB page faults can take ten times as long, above all in a virtual machine.
void prefer_huge_pages(void* memory, size_t size);

}  // namespace diorama

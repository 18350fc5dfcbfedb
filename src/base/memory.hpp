#pragma once

#include <cstddef>
#include <span>

namespace diorama {

/// Asks the system to back what it can of a fresh allocation with huge pages. Filling memory
/// through 4 KiB page faults can take ten times as long, above all in a virtual machine.
void prefer_huge_pages(void* memory, size_t size);

/// Zeroed memory straight from the system, aligned and rounded up to huge pages. A page costs
/// nothing until it is touched. Throws `std::bad_alloc` if there is no room.
std::span<std::byte> map_huge_pages(size_t least_size);
void unmap_huge_pages(std::span<std::byte> pages) noexcept;

}  // namespace diorama

#pragma once

namespace diorama::cli {

/// Puts small allocations on huge pages, and returns large ones to the system when they are freed.
/// A big scene makes millions of small ones, and in a virtual machine their page faults take longer
/// than parsing does. This is the whole process's policy, so the library leaves it to the program.
void tune_heap();

}  // namespace diorama::cli

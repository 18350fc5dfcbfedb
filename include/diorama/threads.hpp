#pragma once

#include <cstdint>

#pragma GCC visibility push(default)
namespace diorama {

/// How many threads Diorama works on: those that the process may use, within its container's CPU
/// quota and `set_thread_limit`. No picture depends on it. A process that was forked after Diorama
/// had started its threads has only one.
uint32_t thread_count();

/// For the whole process, and all later calls. 0 lifts the limit. A Vulkan driver has its own
/// threads.
void set_thread_limit(uint32_t threads);

}  // namespace diorama
#pragma GCC visibility pop

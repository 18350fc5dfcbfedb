#pragma once

#include <exception>
#include <string>

namespace diorama::cli {

/// Drivers and their compilers do not check every allocation, so they crash when memory runs out.
/// From here on, a crash at such a time prints "error: out of memory" and exits with 1. Any other
/// crash takes its course.
void report_exhaustion();

/// The same, but it exits silently with `exit_exhausted`, for a parent to report.
void report_exhaustion_by_status();
inline constexpr int exit_exhausted = 3;

/// `error.what()`, or "out of memory" if that is what a standard exception comes down to.
std::string message_of(const std::exception& error);

}  // namespace diorama::cli

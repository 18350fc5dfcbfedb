#pragma once

#include <cerrno>
#include <string_view>
#include <utility>

#include <fmt/core.h>

#include "diorama/error.hpp"

namespace diorama {

/// Throws an `Error` with the formatted message.
template <class... Args>
[[noreturn]] void fail(ErrorKind kind, fmt::format_string<Args...> format, Args&&... args) {
  throw Error(kind, fmt::format(format, std::forward<Args>(args)...));
}

/// The same, for bad input.
template <class... Args>
[[noreturn]] void fail(fmt::format_string<Args...> format, Args&&... args) {
  throw Error(fmt::format(format, std::forward<Args>(args)...));
}

/// Runs `work`, and puts "`context`: " before the message of any `Error` that it throws.
template <class Work>
decltype(auto) with_context(std::string_view context, Work&& work) {
  try {
    return std::forward<Work>(work)();
  } catch (const Error& error) {
    fail(error.kind(), "{}: {}", context, error.what());
  }
}

/// The kind of failure that a value of `errno` stands for.
inline ErrorKind kind_of_errno(int number) {
  return number == ENOMEM ? ErrorKind::out_of_memory : ErrorKind::io;
}

/// Whether the fault is the machine's, so that the same input may work another time.
inline bool is_transient(const Error& error) {
  return error.kind() == ErrorKind::io || error.kind() == ErrorKind::out_of_memory;
}

}  // namespace diorama

#pragma once

#include <string_view>
#include <utility>

#include <fmt/core.h>

#include "diorama/error.hpp"

namespace diorama {

/// Throws an `Error` with the formatted message.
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
    fail("{}: {}", context, error.what());
  }
}

}  // namespace diorama

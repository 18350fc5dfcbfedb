#pragma once

#include <cstddef>
#include <functional>
#include <string_view>

#pragma GCC visibility push(default)
namespace diorama {

/// How far one stage of a long operation has come.
struct Progress {
  std::string_view stage;  ///< Such as "decoding textures". Valid during the callback only.
  size_t done = 0;         ///< From 0 to `total`, in the stage's own steps.
  size_t total = 0;
};

/// May be called from any thread, but never from two at once for one operation. May be empty.
using ProgressCallback = std::function<void(const Progress&)>;

}  // namespace diorama
#pragma GCC visibility pop

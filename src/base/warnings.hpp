#pragma once

#include <mutex>
#include <string>
#include <utility>
#include <vector>

#include <fmt/core.h>

namespace diorama {

/// Collects the faults that an operation survives, from any thread.
class Warnings {
 public:
  template <class... Args>
  void add(fmt::format_string<Args...> format, Args&&... args) {
    add_message(fmt::format(format, std::forward<Args>(args)...));
  }

  /// Empties the list. The result is sorted and free of repeats, so it does not depend on how
  /// threads were scheduled, and a very long list ends in a count of the rest.
  std::vector<std::string> take();

 private:
  void add_message(std::string message);

  std::mutex mutex_;
  std::vector<std::string> messages_;
};

}  // namespace diorama

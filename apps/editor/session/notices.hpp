#pragma once

#include <algorithm>
#include <chrono>
#include <span>
#include <string>
#include <vector>

#include "out_of_memory.hpp"
#include "session/jobs.hpp"
#include "terminal.hpp"

namespace diorama::editor {

/// In seconds, from any start.
inline double now() {
  return std::chrono::duration<double>(std::chrono::steady_clock::now().time_since_epoch()).count();
}

/// What the user should be told.
struct Notices {
  /// It also goes to standard error, where it outlasts the window.
  void fail(const std::string& message) {
    if (std::ranges::count(errors, message) > 0) return;
    errors.push_back(message);
    cli::print_error(message);
  }

  Jobs::OnError on_error() {
    return [this](const std::string& message) { fail(message); };
  }

  /// Runs `action`, and keeps what it throws.
  void attempt(const std::function<void()>& action) {
    try {
      action();
    } catch (const std::exception& error) {
      fail(cli::message_of(error));
    }
  }

  void warn(std::span<const std::string> more) {
    warnings.insert(warnings.end(), more.begin(), more.end());
  }

  std::vector<std::string> errors;  ///< Each is shown until it is dismissed.
  std::vector<std::string> warnings;
  std::string shader_error;
  std::string news;  ///< What was last done.
};

}  // namespace diorama::editor

#pragma once

#include "session/file_watch.hpp"
#include "session/live_view.hpp"

namespace diorama::editor {

/// Compiles the shaders of a checkout again when they or their includes change.
class ShaderReload {
 public:
  /// `folder` is the checkout's src/. Throws `Error` if it has no shaders.
  explicit ShaderReload(std::filesystem::path folder);

  /// Starts to compile what has changed. An error goes to `Notices::shader_error`.
  void poll(Jobs& jobs, LiveView& live, Notices& notices);

 private:
  std::filesystem::path folder_;
  std::vector<std::filesystem::path> shaders_;
  FileWatch watch_;
  std::vector<std::filesystem::path> failed_;  // The changes that are not yet in use.
};

}  // namespace diorama::editor

#include <system_error>

#include <fmt/core.h>
#include <unistd.h>

#include "commands.hpp"

namespace diorama::cli {

// The editor is a program of its own, so that this one links no window library.
void start_editor(char** arguments) {
  const std::filesystem::path editor =
      std::filesystem::read_symlink("/proc/self/exe").replace_filename("diorama-editor");
  execv(editor.c_str(), arguments);
  throw Error(ErrorKind::io, fmt::format("{}: cannot start the editor: {}", editor.string(),
                                         std::generic_category().message(errno)));
}

}  // namespace diorama::cli

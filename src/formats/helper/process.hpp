#pragma once

#include <filesystem>
#include <string>
#include <vector>

#include <sys/types.h>

namespace diorama::helper {

/// `diorama-import` lies in the folder "diorama" beside the library, or where
/// $DIORAMA_IMPORT_HELPER says. Another helper has its name with a `suffix`.
std::filesystem::path find_helper(std::string_view suffix = {});

/// A running helper, which is killed at the end of the scope.
class Process {
 public:
  /// The first argument is the program.
  explicit Process(std::vector<std::string> arguments);
  ~Process();
  Process(const Process&) = delete;
  Process& operator=(const Process&) = delete;

  int socket() const { return socket_; }

  /// Whether the loader refused it. Ask only once it has closed the socket.
  bool lacks_libraries() const;

 private:
  pid_t id_ = 0;
  int socket_ = -1;
};

}  // namespace diorama::helper

#pragma once

#include <string>
#include <vector>

#include <sys/types.h>

namespace diorama::helper {

/// A running `diorama-import`, which is killed at the end of the scope. It lies in the folder
/// "diorama" beside the library, or where $DIORAMA_IMPORT_HELPER says.
class Process {
 public:
  explicit Process(std::vector<std::string> arguments);
  ~Process();
  Process(const Process&) = delete;
  Process& operator=(const Process&) = delete;

  int socket() const { return socket_; }

 private:
  pid_t id_ = 0;
  int socket_ = -1;
};

}  // namespace diorama::helper

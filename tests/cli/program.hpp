#pragma once

#include <string>

#include "support/files.hpp"

namespace diorama::test {

/// Runs the `diorama` program in a scratch folder.
class ProgramTest : public testing::Test {
 protected:
  struct Run {
    int status = 0;
    std::string output;
    std::string errors;
  };

  /// Both strings are shell text: `prefix` goes before the program, and `arguments` after it.
  Run run(const std::string& arguments, const std::string& prefix = "") const;

  ScratchFolder folder;
};

}  // namespace diorama::test

#include "program.hpp"

#include <cstdlib>

#include <fmt/core.h>

#include "base/bytes.hpp"
#include "base/file.hpp"

namespace diorama::test {

ProgramTest::Run ProgramTest::run(const std::string& arguments, const std::string& prefix) const {
  const std::filesystem::path program =
      std::filesystem::canonical("/proc/self/exe").parent_path() / "../bin/diorama";
  const std::string command =
      fmt::format("cd '{}' && {} '{}' {} >.output 2>.errors", folder.path().string(), prefix,
                  program.string(), arguments);
  const int status = std::system(command.c_str());
  const auto text = [&](const char* name) {
    return std::string(as_text(read_file(folder / name)));
  };
  return {WEXITSTATUS(status), text(".output"), text(".errors")};
}

}  // namespace diorama::test

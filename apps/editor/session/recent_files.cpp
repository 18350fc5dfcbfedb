#include "session/recent_files.hpp"

#include <fstream>
#include <iomanip>
#include <sstream>

#include "diorama/error.hpp"
#include "diorama/files.hpp"
#include "session/state_folder.hpp"

namespace diorama::editor {
namespace {

std::filesystem::path recent_list() { return state_path("recent"); }

}  // namespace

std::vector<std::filesystem::path> recent_files() {
  std::ifstream list(recent_list());
  std::vector<std::filesystem::path> files;
  for (std::filesystem::path file; list >> file;) files.push_back(file);
  return files;
}

void remember_file(const std::filesystem::path& file) {
  constexpr size_t most_files = 10;
  std::error_code ignored;
  const std::filesystem::path whole = std::filesystem::absolute(file, ignored).lexically_normal();
  std::vector<std::filesystem::path> files = recent_files();
  std::erase(files, whole);
  files.insert(files.begin(), whole);
  files.resize(std::min(files.size(), most_files));
  std::filesystem::create_directories(recent_list().parent_path(), ignored);
  std::ostringstream list;
  for (const std::filesystem::path& one : files) list << one << '\n';
  try {
    write_file(recent_list(), std::as_bytes(std::span(list.view())));
  } catch (const Error&) {
    return;  // The list is a convenience, and a home folder may be read-only.
  }
}

}  // namespace diorama::editor

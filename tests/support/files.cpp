#include "support/files.hpp"

#include <cstdlib>
#include <string>

#include "base/fail.hpp"
#include "base/file.hpp"

namespace diorama::test {

namespace fs = std::filesystem;

ScratchFolder::ScratchFolder() {
  std::string name = fs::temp_directory_path() / "diorama-test-XXXXXX";
  if (mkdtemp(name.data()) == nullptr) fail("cannot create {}", name);
  path_ = name;
}

ScratchFolder::~ScratchFolder() {
  std::error_code ignored;
  fs::remove_all(path_, ignored);
}

fs::path ScratchFolder::write(std::string_view name, std::span<const std::byte> bytes) const {
  fs::path file = path_ / name;
  fs::create_directories(file.parent_path());
  write_file(file, bytes);
  return file;
}

fs::path ScratchFolder::write(std::string_view name, std::string_view text) const {
  return write(name, std::as_bytes(std::span(text)));
}

fs::path source_folder() { return fs::current_path(); }

fs::path sample_data() {
  const char* folder = std::getenv("DIORAMA_SAMPLE_DATA");
  return folder != nullptr ? fs::path(folder) : source_folder().parent_path() / "shared" / "data";
}

}  // namespace diorama::test

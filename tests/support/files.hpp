#pragma once

#include <cstddef>
#include <filesystem>
#include <span>
#include <string_view>

#include <gtest/gtest.h>

namespace diorama::test {

/// A new folder that is removed, with its contents, at the end of the scope.
class ScratchFolder {
 public:
  ScratchFolder();
  ~ScratchFolder();
  ScratchFolder(const ScratchFolder&) = delete;
  ScratchFolder& operator=(const ScratchFolder&) = delete;

  const std::filesystem::path& path() const { return path_; }
  std::filesystem::path operator/(std::string_view name) const { return path_ / name; }

  /// Writes a file, with any folders that `name` needs, and returns its path.
  std::filesystem::path write(std::string_view name, std::span<const std::byte> bytes) const;
  std::filesystem::path write(std::string_view name, std::string_view text) const;

 private:
  std::filesystem::path path_;
};

/// The root of the checkout, where tests are run from.
std::filesystem::path source_folder();

/// The folder of public sample models: $DIORAMA_SAMPLE_DATA, or else ../shared/data beside the
/// checkout. It is optional, and need not exist.
std::filesystem::path sample_data();

}  // namespace diorama::test

#define SKIP_WITHOUT_SAMPLE_DATA()                                              \
  if (!std::filesystem::exists(diorama::test::sample_data())) {                 \
    GTEST_SKIP() << "no sample data; set DIORAMA_SAMPLE_DATA to run this test"; \
  }

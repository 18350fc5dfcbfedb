#include "import/3mf/package.hpp"

#include <array>

#include <zip.h>

#include "base/fail.hpp"
#include "formats/text.hpp"
#include "formats/uri.hpp"

namespace diorama::threemf {

Package::Package(Bytes file) : file_(std::move(file)), archive_(nullptr, zip_discard) {
  zip_source_t* source = zip_source_buffer_create(file_.data(), file_.size(), 0, nullptr);
  if (source == nullptr) throw std::bad_alloc();
  archive_.reset(zip_open_from_source(source, ZIP_RDONLY, nullptr));
  if (archive_) return;
  zip_source_free(source);
  fail("is a truncated or damaged ZIP archive");
}

int64_t Package::locate(const std::string& name) const {
  const std::string relative = name.substr(name.starts_with('/') ? 1 : 0);
  const int64_t index = zip_name_locate(archive_.get(), relative.c_str(), ZIP_FL_NOCASE);
  return index >= 0
             ? index
             : zip_name_locate(archive_.get(), percent_decode(relative).c_str(), ZIP_FL_NOCASE);
}

bool Package::contains(const std::string& name) const { return locate(name) >= 0; }

// The contents grow as they are unpacked, whatever size the archive claims.
std::string Package::read(const std::string& name) {
  const uint64_t limit = (uint64_t{128} << 20) + 100 * file_.size();
  if (!contains(name)) fail("lacks its part {}", quote(name));
  const std::unique_ptr<zip_file_t, decltype(&zip_fclose)> part(
      zip_fopen_index(archive_.get(), locate(name), 0), zip_fclose);
  if (!part) fail("its part {} cannot be unpacked: {}", quote(name), zip_strerror(archive_.get()));

  std::string contents;
  std::array<char, 1 << 16> piece{};
  while (const int64_t count = zip_fread(part.get(), piece.data(), piece.size())) {
    if (count < 0) fail("its part {} is damaged: {}", quote(name), zip_file_strerror(part.get()));
    unpacked_ += count;
    if (unpacked_ > limit)
      fail(ErrorKind::unsupported, "would unpack to more than the limit of {} MiB", limit >> 20);
    contents.append(piece.data(), count);
  }
  return contents;
}

}  // namespace diorama::threemf

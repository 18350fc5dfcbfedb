#include "formats/archive/zip_archive.hpp"

#include <algorithm>
#include <filesystem>

#include <zip.h>

#include "base/bytes.hpp"
#include "base/fail.hpp"
#include "formats/encoding.hpp"
#include "formats/limits.hpp"
#include "formats/text.hpp"
#include "formats/uri.hpp"

namespace diorama {
namespace {

/// As if the archive were the root, which `..` cannot leave.
std::string normal_entry_name(std::string name) {
  std::ranges::replace(name, '\\', '/');
  return std::filesystem::path("/" + name).lexically_normal().relative_path();
}

}  // namespace

bool ZipArchive::recognises(std::span<const std::byte> file) {
  return as_text(file).starts_with("PK\x03\x04") || as_text(file).starts_with("PK\x05\x06");
}

ZipArchive::ZipArchive(const Bytes& file) : limit_(unpacked_size_allowed(file.size())) {
  add_entries(file, "");
}

void ZipArchive::add_entries(const Bytes& file, const std::string& folder) {
  zip_source_t* const source = zip_source_buffer_create(file.data(), file.size(), 0, nullptr);
  if (source == nullptr) throw std::bad_alloc();
  zip_t* const archive = zip_open_from_source(source, ZIP_RDONLY, nullptr);
  if (archive == nullptr) {
    zip_source_free(source);
    fail("is a truncated or damaged ZIP archive");
  }
  files_.push_back(file);
  archives_.emplace_back(archive, zip_discard);
  for (int64_t index = 0; index < zip_get_num_entries(archive, 0); ++index) {
    zip_stat_t status;
    if (zip_stat_index(archive, index, 0, &status) != 0) continue;
    const std::string name = folder + normal_entry_name(utf8_or_western(status.name));
    if (!name.empty() && !name.ends_with('/'))
      entries_.try_emplace(fold_name(name), Entry{name, status.size, archive, status.index});
  }
}

const ZipArchive::Entry* ZipArchive::find(std::string_view name) const {
  for (const std::string& spelling : {std::string(name), percent_decode(name)}) {
    const auto found = entries_.find(fold_name(normal_entry_name(utf8_or_western(spelling))));
    if (found != entries_.end()) return &found->second;
  }
  return nullptr;
}

Bytes ZipArchive::read(const Entry& entry) {
  const std::scoped_lock lock(mutex_);
  if (entry.claimed_size > limit_ - unpacked_)
    fail(ErrorKind::unsupported, "would unpack to more than the limit of {} MiB", limit_ >> 20);
  unpacked_ += entry.claimed_size;
  const std::unique_ptr<zip_file_t, decltype(&zip_fclose)> file(
      zip_fopen_index(entry.owner, entry.index, 0), zip_fclose);
  if (!file) {
    fail(ErrorKind::unsupported, "its entry {} cannot be unpacked: {}", quote(entry.name),
         zip_strerror(entry.owner));
  }
  return Bytes::build(entry.claimed_size, [&](std::span<std::byte> out) {
    // Reading on to the end makes the library compare the checksum.
    std::byte beyond{};
    if (zip_fread(file.get(), out.data(), out.size()) != std::ssize(out) ||
        zip_fread(file.get(), &beyond, 1) != 0) {
      fail("its entry {} is damaged", quote(entry.name));
    }
  });
}

Bytes ZipArchive::read(std::string_view name) {
  const Entry* const entry = find(name);
  if (entry == nullptr) fail("has no entry {}", quote(name));
  return read(*entry);
}

void ZipArchive::open_nested(const Entry& entry) {
  const Bytes file = read(entry);
  with_context(quote(entry.name), [&] { add_entries(file, entry.name + "/"); });
}

}  // namespace diorama

#pragma once

#include <map>
#include <memory>
#include <mutex>
#include <string>
#include <vector>

#include "diorama/shared_array.hpp"

struct zip;

namespace diorama {

/// A ZIP archive in memory. Entries are only ever unpacked into memory, so their names can lead
/// nowhere. Safe from any thread.
class ZipArchive {
 public:
  struct Entry {
    std::string name;  ///< In UTF-8, with forward slashes and no `..`.
    uint64_t claimed_size = 0;
    zip* owner = nullptr;
    uint64_t index = 0;
  };

  static bool recognises(std::span<const std::byte> file);

  /// Throws `Error` if it is damaged.
  explicit ZipArchive(const Bytes& file);

  /// Its files, by their folded names.
  const std::map<std::string, Entry>& entries() const { return entries_; }

  /// A name may start with a slash, be percent-encoded and be in any letter case. Null if absent.
  const Entry* find(std::string_view name) const;

  /// Throws `Error` if the entry is damaged or encrypted, or once all that was read passes a limit.
  Bytes read(const Entry& entry);
  Bytes read(std::string_view name);

  /// Lists the files of an archive within this one, as if it were a folder.
  void open_nested(const Entry& entry);

 private:
  void add_entries(const Bytes& file, const std::string& folder);

  uint64_t limit_;
  std::vector<Bytes> files_;
  std::vector<std::unique_ptr<zip, void (*)(zip*)>> archives_;
  std::map<std::string, Entry> entries_;
  std::mutex mutex_;
  uint64_t unpacked_ = 0;
};

}  // namespace diorama

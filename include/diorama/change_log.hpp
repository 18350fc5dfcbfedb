#pragma once

#include <cstddef>
#include <cstdint>
#include <optional>
#include <span>
#include <vector>

#pragma GCC visibility push(default)
namespace diorama {

/// Remembers which slots of a table changed, so that any number of mirrors can each catch up in
/// time proportional to the changes. It forgets what a whole new copy would be cheaper than.
class ChangeLog {
 public:
  /// How far one reader has read. A default cursor has seen nothing.
  struct Cursor {
    uint64_t log = 0;
    uint64_t position = 0;
  };

  ChangeLog() = default;
  ~ChangeLog() = default;
  /// A copied or moved table goes its own way, so its log is one that no cursor has seen.
  ChangeLog(const ChangeLog& /*other*/) noexcept {}
  ChangeLog(ChangeLog&& other) noexcept { other.restart(); }
  ChangeLog& operator=(const ChangeLog& other) noexcept;
  ChangeLog& operator=(ChangeLog&& other) noexcept;

  /// `slot_count` is the size of the table, which decides how much is remembered.
  void record(uint32_t slot, size_t slot_count) {
    if (slots_.size() > 2 * slot_count + least_kept) forget_older_half();
    slots_.push_back(slot);
  }

  /// Returns the slots changed since `cursor`, perhaps with repeats, and advances it. Returns
  /// nothing if the log cannot tell; the reader must then look at every slot.
  std::optional<std::span<const uint32_t>> read(Cursor& cursor) const;

 private:
  static constexpr size_t least_kept = 256;

  static uint64_t new_identity() noexcept;
  void restart() noexcept;
  void forget_older_half();

  uint64_t identity_ = new_identity();
  uint64_t forgotten_ = 0;
  std::vector<uint32_t> slots_;
};

}  // namespace diorama
#pragma GCC visibility pop

#pragma once

#include <cstddef>
#include <cstdint>
#include <utility>
#include <vector>

#include "diorama/bulk_allocator.hpp"
#include "diorama/change_log.hpp"
#include "diorama/error.hpp"
#include "diorama/id.hpp"

#pragma GCC visibility push(default)
namespace diorama {

/// Rows in one flat array, named by stable ids. Every change is logged, which is why rows are
/// read through `[]` and written through `edit`. References last until the next `add`; ids last
/// until their own row is erased. Using a null or erased id throws `Error`.
template <class Row>
class Table {
 public:
  Id<Row> add(Row row) {
    if (free_slots_.empty()) {
      rows_.emplace_back();
      generations_.push_back(0);
      free_slots_.push_back(slot_count() - 1);
    }
    const uint32_t slot = free_slots_.back();
    free_slots_.pop_back();
    rows_[slot] = std::move(row);
    changes_.record(slot, rows_.size());
    return {slot, ++generations_[slot]};
  }

  /// Its slot may be used again, under another id.
  void erase(Id<Row> id) {
    edit(id) = Row{};
    ++generations_[id.slot];
    free_slots_.push_back(id.slot);
  }

  const Row& operator[](Id<Row> id) const { return rows_[checked_slot(id)]; }

  /// Marks the row as changed. Finish writing before the table is next rendered.
  Row& edit(Id<Row> id) {
    changes_.record(checked_slot(id), rows_.size());
    return rows_[id.slot];
  }

  bool contains(Id<Row> id) const { return id && id_at(id.slot) == id; }

  /// The row, or null if `id` is null or erased.
  const Row* find(Id<Row> id) const { return contains(id) ? &rows_[id.slot] : nullptr; }

  size_t size() const { return rows_.size() - free_slots_.size(); }
  bool empty() const { return size() == 0; }

  /// Every row's id in slot order, which is the order of adding until a row is erased.
  std::vector<Id<Row>> ids() const {
    std::vector<Id<Row>> result;
    result.reserve(size());
    for (uint32_t slot = 0; slot < slot_count(); ++slot) {
      if (const Id<Row> id = id_at(slot)) result.push_back(id);
    }
    return result;
  }

  /// One more than the largest slot ever used.
  uint32_t slot_count() const { return static_cast<uint32_t>(generations_.size()); }

  /// The id of the row in `slot`, or a null id if there is none.
  Id<Row> id_at(uint32_t slot) const {
    const bool alive = slot < generations_.size() && generations_[slot] % 2 == 1;
    return alive ? Id<Row>{slot, generations_[slot]} : Id<Row>{};
  }

  /// Throws `Error` unless the table contains `id`.
  uint32_t checked_slot(Id<Row> id) const {
    if (!contains(id))
      throw Error(ErrorKind::usage, id ? "the id names no row of this table" : "the id is null");
    return id.slot;
  }

  /// Makes room for this many rows in all.
  void reserve(size_t rows) {
    rows_.reserve(rows);
    generations_.reserve(rows);
  }

  /// The slots that were added to, edited or erased.
  const ChangeLog& changes() const { return changes_; }

 private:
  friend class Patch;

  BulkVector<Row> rows_;
  BulkVector<uint32_t> generations_;  // Odd while the slot holds a row.
  std::vector<uint32_t> free_slots_;
  ChangeLog changes_;
};

}  // namespace diorama
#pragma GCC visibility pop

#pragma once

#include <compare>
#include <cstdint>
#include <functional>

#pragma GCC visibility push(default)
namespace diorama {

/// Names one row of a `Table<Row>`. It stays valid while other rows come and go, and never comes
/// to name another row once its own is erased. A default id is null and names nothing.
template <class Row>
struct Id {
  uint32_t slot = 0;        ///< Small and dense, so it can index an array kept beside the table.
  uint32_t generation = 0;  ///< Tells apart the rows that have lived in this slot.

  explicit operator bool() const { return generation != 0; }
  friend auto operator<=>(const Id&, const Id&) = default;
};

}  // namespace diorama
#pragma GCC visibility pop

template <class Row>
struct std::hash<diorama::Id<Row>> {
  size_t operator()(diorama::Id<Row> id) const noexcept {
    return std::hash<uint64_t>()(uint64_t{id.generation} << 32 | id.slot);
  }
};

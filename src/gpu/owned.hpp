#pragma once

#include <utility>

#include "diorama/id.hpp"

namespace diorama::gpu {

/// The move-only owner of a row of `Pool`. When it goes, its id stops working at once, and the
/// pool destroys the object when the device has finished all work recorded so far.
template <class Row, class Pool>
class Owned {
 public:
  Owned() = default;
  Owned(Pool& pool, Id<Row> id) : pool_(&pool), id_(id) {}
  ~Owned() {
    if (id_) pool_->release(id_);
  }
  Owned(Owned&& other) noexcept : pool_(other.pool_), id_(std::exchange(other.id_, {})) {}
  Owned& operator=(Owned&& other) noexcept {
    Owned taken(std::move(other));
    std::swap(pool_, taken.pool_);
    std::swap(id_, taken.id_);
    return *this;
  }

  Id<Row> id() const { return id_; }
  explicit operator bool() const { return static_cast<bool>(id_); }

  /// The row. The pointer lasts until the pool next makes one of its kind.
  const Row* operator->() const { return &(*pool_)[id_]; }

 private:
  Pool* pool_ = nullptr;
  Id<Row> id_;
};

}  // namespace diorama::gpu

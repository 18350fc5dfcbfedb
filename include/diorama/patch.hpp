#pragma once

#include <memory>

#include "diorama/scene.hpp"

#pragma GCC visibility push(default)
namespace diorama {

/// The difference between two states of one scene, for undo, or to keep a copy in step. It holds
/// only the rows that differ, and restores their ids. A renderer sees it as any other edit.
class Patch {
 public:
  Patch() = default;
  /// Linear in the scenes' rows.
  Patch(const Scene& before, const Scene& after);

  bool empty() const { return !contents_; }

  /// These take a scene from one of the states to the other. They throw `Error`, and change
  /// nothing, if its rows have other ids or places than they expect.
  void apply(Scene& scene) const { move(scene, 0, 1); }
  void revert(Scene& scene) const { move(scene, 1, 0); }

 private:
  template <class Row>
  class Rows;
  class Places;
  struct Contents;

  void move(Scene& scene, size_t from, size_t to) const;

  std::shared_ptr<const Contents> contents_;
};

}  // namespace diorama
#pragma GCC visibility pop

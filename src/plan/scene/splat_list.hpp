#pragma once

#include <set>

#include "diorama/scene.hpp"

namespace diorama::render {

/// A valid primitive of splats. One object serves for as long as any node shows these arrays.
struct Cloud {
  Primitive source;
  Box bounds;  ///< Of their centres.
};

struct ShownCloud {
  std::shared_ptr<const Cloud> cloud;
  Affine world;
  uint32_t node = 0;   ///< Its slot.
  uint32_t first = 0;  ///< The number of its first splat, among those of the whole list.

  friend bool operator==(const ShownCloud&, const ShownCloud&) = default;
};

/// Mirrors the shown splats. Where a scene has any, each edit costs time in proportion to its
/// nodes.
class SplatList {
 public:
  /// Returns whether they look different. Throws `Error` for invalid ones.
  bool update(const Scene& scene);

  std::span<const ShownCloud> clouds() const { return clouds_; }
  uint32_t count() const { return count_; }
  const Box& bounds() const { return bounds_; }

 private:
  void list_clouds(const Scene& scene, std::span<const ShownCloud> earlier);

  std::set<uint32_t> meshes_;  // The slots of those with splats.
  uint32_t mesh_slot_count_ = 0;
  ChangeLog::Cursor mesh_cursor_;
  ChangeLog::Cursor edit_cursor_;
  ChangeLog::Cursor move_cursor_;
  std::vector<ShownCloud> clouds_;
  uint32_t count_ = 0;
  Box bounds_;
};

}  // namespace diorama::render

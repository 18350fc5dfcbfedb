#pragma once

#include <map>

#include "diorama/scene.hpp"

namespace diorama::editor {

/// Baked geometry and textures, to be drawn in place of the source's. Only the shown copy of a
/// scene gets them, so what is edited and saved is always the source's own data.
class StandIns {
 public:
  /// `baked` is a bake of `source`. What does not match it is ignored.
  void add_meshes(const Scene& source, const Scene& baked);
  void add_textures(const Scene& source, const Scene& baked);

  /// Returns whether anything was replaced.
  bool put_into(Scene& scene) const;

 private:
  using Arrays = std::vector<const void*>;

  static Arrays arrays_of(const Primitive& primitive);

  // The first of each pair keeps the addresses of the key from being used again.
  std::map<Arrays, std::pair<Primitive, Primitive>> primitives_;
  std::map<const std::byte*, std::pair<Bytes, std::vector<Image>>> textures_;
};

}  // namespace diorama::editor

#pragma once

#include "native/raster/draw_list.hpp"
#include "plan/scene/sprite_list.hpp"

namespace diorama::render::native {

/// Makes each sprite a cluster of two triangles that face a view, to be drawn like any other.
class SpriteClusters {
 public:
  /// What it appends holds until the next call.
  void add(const SpriteList& sprites, const PlacedView& view, std::vector<DrawnCluster>& drawn);

 private:
  std::vector<glm::vec3> positions_;
  std::vector<glm::vec2> uvs_;
  std::vector<uint32_t> vertices_;
  std::vector<Cluster> clusters_;
  std::vector<ObjectData> objects_;  // Each one's `node` is the sprite's number.
  GeometryView geometry_;
};

}  // namespace diorama::render::native

#pragma once

#include "panels/texture_gallery.hpp"

namespace diorama::editor {

/// The properties of the selected node, or else of the scene.
class Inspector {
 public:
  void draw(Desk& desk);

 private:
  struct Counts {
    void draw() const;

    uint64_t triangles = 0;
    uint64_t points = 0;
    uint64_t splats = 0;
  };

  void draw_transform(Desk& desk, NodeId node);
  void draw_mesh(Desk& desk, NodeId node);
  void draw_summary(Desk& desk);

  TextureGallery gallery_;
  size_t part_ = 0;
  // Several angles give one rotation, so those that the user typed are kept.
  glm::dvec3 degrees_{0.0};
  glm::quat of_degrees_{1.0F, 0.0F, 0.0F, 0.0F};
  uint64_t counted_state_ = 0;
  Counts counts_;
  Box bounds_;
};

}  // namespace diorama::editor

#pragma once

#include "panels/desk.hpp"

namespace diorama::editor {

/// Shows the scene's textures as small pictures, which it decodes in the background.
class TextureGallery {
 public:
  /// A row with the map's texture, which opens the gallery to swap it. `kind` counts the maps in
  /// the order of `for_each_map`.
  void draw_map(Desk& desk, const char* label, MaterialId material, size_t kind);

 private:
  struct Thumbnail {
    Texture source;
    CanvasImageId picture;
    glm::vec2 shape{1.0F};
  };

  bool draw_tile(Desk& desk, TextureId texture, float side, bool is_chosen);
  void draw_choices(Desk& desk, MaterialId material, size_t kind, TextureId present);
  const Thumbnail* find(Desk& desk, TextureId texture);

  std::map<TextureId, Thumbnail> thumbnails_;
};

}  // namespace diorama::editor

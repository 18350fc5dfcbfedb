#pragma once

#include "panels/texture_gallery.hpp"

namespace diorama::editor {

void draw_material(Desk& desk, TextureGallery& gallery, MaterialId id);

}  // namespace diorama::editor

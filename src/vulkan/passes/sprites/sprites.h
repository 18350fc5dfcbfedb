// Shared between C++ and GLSL.
#ifndef DIORAMA_RENDER_SPRITES_H
#define DIORAMA_RENDER_SPRITES_H

#include "vulkan/passes/transparency/transparency.h"

DIORAMA_SHARED_BEGIN(render::vulkan)

struct DrawSprites {
  ADDRESS(SpriteData) sprites;
  ADDRESS(MaterialData) materials;
  FragmentSink sink;
};

DIORAMA_SHARED_END

#endif

// The values of `DebugView`, shared between C++ and GLSL.
#ifndef DIORAMA_RENDER_DEBUG_VIEWS_H
#define DIORAMA_RENDER_DEBUG_VIEWS_H

#include "base/shared.h"

DIORAMA_SHARED_BEGIN(render::vulkan)

const uint debug_off = 0;
const uint debug_base_color = 1;
const uint debug_normals = 2;
const uint debug_roughness = 3;
const uint debug_metallic = 4;
const uint debug_occlusion = 5;
const uint debug_lights = 6;
const uint debug_cascades = 7;
const uint debug_detail = 8;
const uint debug_layers = 9;
const uint debug_overdraw = 10;

DIORAMA_SHARED_END

#ifndef __cplusplus
layout(constant_id = 2) const uint debug_view = debug_off;
#include "shading/debug_colors.h"
#endif

#endif

#ifndef DIORAMA_VIEW_GLSL
#define DIORAMA_VIEW_GLSL

#include "gpu/bindings.h"
#include "render/frame_data.h"

UNIFORMS(view_slot) ViewBlock { ViewData view; };

vec3 direction_to_viewer(vec3 position) { return normalize(view.eye.xyz - view.eye.w * position); }

#endif

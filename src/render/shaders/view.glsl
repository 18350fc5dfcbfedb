#ifndef DIORAMA_VIEW_GLSL
#define DIORAMA_VIEW_GLSL

#include "gpu/bindings.h"
#include "render/frame_data.h"

UNIFORMS(view_slot) ViewBlock { ViewData view; };

vec3 direction_to_viewer(vec3 position) { return normalize(view.eye.xyz - view.eye.w * position); }

// For fragment shaders. Helper invocations run beyond the picture's edge, and their loads through
// an address are real, so this stays inside.
#define this_pixel() ivec2(min(uvec2(gl_FragCoord.xy), view.resolution - 1))

#endif

// What a pass draws with, as its shaders' fourth constant. Shared between C++ and GLSL.
#ifndef DIORAMA_VULKAN_PASS_FLAGS_H
#define DIORAMA_VULKAN_PASS_FLAGS_H

#include "base/shared.h"

DIORAMA_SHARED_BEGIN(render::vulkan)

// Effects with much code, which the lean twins of the surface shaders leave out.
const uint effect_fog = 1 << 0;
const uint effect_probes = 1 << 1;
const uint effect_reflections = 1 << 2;  // Rays or the last picture give the glossy signal.
const uint effect_rays = 1 << 3;
const uint effect_ray_shadows = 1 << 4;

const uint pass_shadows = 1 << 8;
const uint pass_light_grid = 1 << 9;
const uint pass_occlusion = 1 << 10;
const uint pass_dithered = 1 << 11;
const uint pass_punctual_lights = 1 << 12;
const uint pass_multisampled = 1 << 13;
const uint pass_edges = 1 << 14;
const uint pass_depth_only = 1 << 15;

DIORAMA_SHARED_END

#ifndef __cplusplus
layout(constant_id = 3) const uint pass_flags = 0;
#define PASS_HAS(any_of_flags) ((pass_flags & (any_of_flags)) != 0)
#ifdef LEAN
#define HAS_EFFECT(any_of_effects) false
#else
#define HAS_EFFECT(any_of_effects) PASS_HAS(any_of_effects)
#endif
#endif

#endif

// Where lit shaders find their inputs. Shared between C++ and GLSL.
#ifndef DIORAMA_VULKAN_SLOTS_H
#define DIORAMA_VULKAN_SLOTS_H

#include "shading/lighting_data.h"
#include "shading/scene_data.h"
#include "vulkan/shaders/pass_flags.h"

DIORAMA_SHARED_BEGIN(render::vulkan)

const uint lighting_slot = 1;

const uint reflection_slot = 0;
const uint irradiance_slot = 1;
const uint albedo_table_slot = 2;
const uint occlusion_slot = 3;
const uint fog_slot = 4;
const uint panorama_slot = 5;
const uint guide_slot = 6;
const uint signals_slot = 7;  // And the next two.
const uint first_free_sampled_slot = 10;

DIORAMA_SHARED_END

#endif

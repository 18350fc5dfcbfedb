// Include this first in a shader that traces. Its push constants begin with a `RayInputs rays`.
#extension GL_EXT_ray_query : require
#define MATERIALS_VARY

#include "gpu/bindings.h"
#include "vulkan/rays/ray_data.h"

layout(constant_id = 2) const uint kinds_of_light = 0;

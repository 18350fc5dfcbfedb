// The one pipeline layout, shared between C++ and GLSL. Buffers other than uniforms need no
// binding: shaders reach them through addresses in push constants.
#ifndef DIORAMA_GPU_BINDINGS_H
#define DIORAMA_GPU_BINDINGS_H

#include "base/shared.h"

DIORAMA_SHARED_BEGIN(gpu)

const uint table_set = 0;  // The bindless table.
const uint pass_set = 1;   // Written by the frame graph from what the pass declares.

// Images that frames draw into have a binding of their own in the table. Validation takes a shader
// to read all of a binding, so masked casters would seem to read the map that they draw into.
const uint textures_binding = 0;
const uint attachments_binding = 1;

const uint first_uniform_binding = 0;
const uint first_sampled_binding = 4;
const uint first_storage_binding = 16;
const uint pass_binding_count = 20;

const uint push_constant_size = 128;

// Compute shaders that work through a list have groups of this many threads.
const uint list_group_size = 64;
// Those that work on a picture have groups of this many each way.
const uint patch_side = 8;

// A long list is dispatched in rows, because one dimension may hold as few as 65535 groups.
SHARED_FUNCTION uvec2 grid_of(uint groups) {
  const uint rows = groups / 65535 + 1;
  return uvec2((groups + rows - 1) / rows, rows);
}

DIORAMA_SHARED_END

#ifndef __cplusplus
#define UNIFORMS(slot) \
  layout(set = pass_set, binding = first_uniform_binding + slot, scalar) uniform
#define SAMPLED(slot) layout(set = pass_set, binding = first_sampled_binding + slot) uniform
#define STORED(slot) \
  layout(set = pass_set, binding = first_storage_binding + slot, rgba16f) uniform writeonly
#define PUSH_CONSTANTS layout(push_constant, scalar) uniform PushConstants

#define LIST_INDEX                                                                \
  ((gl_WorkGroupID.y * gl_NumWorkGroups.x + gl_WorkGroupID.x) * list_group_size + \
   gl_LocalInvocationID.x)
#endif

#endif

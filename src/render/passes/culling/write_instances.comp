#version 460

// Compacts the visible objects into the instance stream, and marks their batches as drawn.

#include "render/passes/culling/culling.h"
#include "render/shaders/view.glsl"

layout(local_size_x = list_group_size) in;
PUSH_CONSTANTS { WriteInstances pass; };

void main() {
  const uint index = LIST_INDEX;
  if (index >= pass.object_count || !is_set(pass.visible, index)) return;
  const ObjectData object = pass.objects.at[index];
  // Near the camera the high parts cancel exactly, provided that nothing reorders this sum.
  precise const vec3 translation =
      (object.translation_high - view.origin_high) + (object.translation_low - view.origin_low);

  const uint rank = rank_of(pass.visible, index);
  pass.instances.at[rank] =
      InstanceData(object.linear, translation, pass.batches.at[object.batch].material, index);
  if (rank == rank_of(pass.visible, pass.batches.at[object.batch].first_object)) {
    set_bit(pass.drawn_batches, object.batch);
  }
}

#ifndef DIORAMA_SHADOW_TABLE_GLSL
#define DIORAMA_SHADOW_TABLE_GLSL

#include "gpu/bindings.h"
#include "shading/shadow_data.h"

layout(set = table_set, binding = attachments_binding) uniform sampler2D shadow_table[];

// Which of the `count` maps from `first` on holds `position`.
uint choose_cascade(ADDRESS(ShadowMapData) shadow_maps, uint first, uint count, vec3 position) {
  const float distance = length(position);
  uint map = 0;
  while (map + 1 < count && distance > shadow_maps.at[first + map].reach) ++map;
  return map;
}

#endif

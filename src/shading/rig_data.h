// What a back end needs to pose a primitive, shared between C++ and GLSL.
#ifndef DIORAMA_RENDER_RIG_DATA_H
#define DIORAMA_RENDER_RIG_DATA_H

#include "shading/scene_data.h"

DIORAMA_SHARED_BEGIN(render)

// A rig's words begin with a table, counted from that same place, in which entry 2v is where the
// influences of vertex v begin, 2v + 1 where its morphs begin, and 2v + 2 where those end.
// An influence is a joint and a weight. A morph is a target, and three floats for each of the
// position, the normal and the tangent that the vertex has, and four for its colour; those that are
// all zero are left out.
const uint influence_size = 2;

SHARED_FUNCTION uint morph_size(VertexLayout at) {
  return 4 + 3 * (at.uv - at.normal) + 2 * (at.size - at.color);
}

// A joint moves a vertex by `matrix`, and with dual quaternions then by those.
struct JointData {
  vec4 matrix[3];  // Rows.
  vec4 rotation;
  vec4 dual;
};
CHECK_SIZE(JointData, 80)
DECLARE_ADDRESS(JointData, 16)

DIORAMA_SHARED_END

#endif

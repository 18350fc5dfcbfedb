#pragma once

#include <vector>

#include "diorama/mesh.hpp"
#include "shading/rig_data.h"

namespace diorama::render {

/// What the host keeps of a deformable primitive, to bound any pose without looking at a vertex.
struct Rig {
  struct Joint {
    uint32_t number = 0;  ///< In the skin, or `no_joint`.
    Box moved;            ///< The vertices that it has weight on.
    Box shared;           ///< Those of them that other joints have weight on too.
  };

  std::vector<Joint> joints;  ///< Only those in use; back ends count them in this order.
  std::vector<Box> targets;   ///< Around each morph target's offsets, and 0.
};

/// Measures a valid primitive, and fills `words` with its rig as rig_data.h lays out.
Rig make_rig(const Primitive& primitive, const VertexLayout& layout, std::vector<uint32_t>& words);

}  // namespace diorama::render

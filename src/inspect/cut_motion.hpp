#pragma once

#include <map>

#include "diorama/animation.hpp"
#include "diorama/renderer.hpp"

namespace diorama::inspect {

/// How some nodes have moved since the last picture. A mesh that moves through a section is cut
/// anew for each, so a back end takes it for a new one, which has no past.
class CutMotions {
 public:
  CutMotions() = default;
  /// The scenes are not yet cut, and the shot has a view.
  CutMotions(const Scene& earlier, const Scene& now, std::span<const NodeId> nodes,
             const Shot& shot);

  /// Replaces the flow at those nodes' pixels. Caps, lines and points move as their node does.
  void mend_flow(PixelData& data) const;

 private:
  struct Motion {
    PosedMesh earlier;
    PosedMesh now;
    Affine earlier_from_now;
  };

  std::map<uint32_t, Motion> by_id_;  // As in `PixelData::ids`.
  SizedView camera_;
  SizedView earlier_camera_;
};

}  // namespace diorama::inspect

#pragma once

#include "plan/ambient/bounce.hpp"
#include "plan/environment/environment.hpp"

namespace diorama::render {

/// An irradiance volume: how much of the sky each node of a lattice sees, and the light that
/// surfaces bounce to it. It is made on the host, and kept until its blockers or their light
/// change.
class AmbientVolume {
 public:
  void update(const SceneMirror& scene, const Environment& environment, const Options& options);

  bool empty() const { return nodes_.empty(); }
  /// These two only if it is not. volume_data.h lays the nodes out.
  const Lattice& lattice() const { return grid_->lattice; }
  std::span<const glm::uvec4> nodes() const { return nodes_; }
  Revision revision() const { return revision_; }

 private:
  bool update_grid(const SceneMirror& scene);

  Revision surfaces_ = 0;
  size_t fingerprint_ = 0;
  std::optional<LinkGrid> grid_;
  std::vector<glm::vec4> sky_views_;
  DistantLight light_;
  std::vector<Paint> paints_;
  std::vector<glm::uvec4> nodes_;
  Revision revision_ = 0;
};

}  // namespace diorama::render

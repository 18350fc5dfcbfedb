#pragma once

#include "coco.hpp"
#include "console.hpp"

namespace diorama::cli {

/// Gathers what the outputs that describe all frames of a run need, and writes them.
class RunIndex {
 public:
  /// `outputs` must outlive this.
  explicit RunIndex(const Outputs& outputs) : outputs_(outputs) {}

  /// Makes the shot draw what they need.
  void prepare(Shot& shot) const;

  /// Call it for each frame in turn. Throws `Error` if they cannot hold its camera.
  void add(const Picture& picture, const Scene& scene, const SizedView& camera);

  void write(const std::optional<Normalization>& normalization, Console& console) const;

 private:
  const Outputs& outputs_;
  std::vector<FrameCamera> frames_;
  std::vector<Instances> instances_;
  std::vector<SurfacePoint> points_;
};

}  // namespace diorama::cli

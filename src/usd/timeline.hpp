#pragma once

#include <absl/functional/function_ref.h>
#include <pxr/usd/usd/stage.h>

#include "diorama/scene.hpp"
#include "usd/values.hpp"

namespace diorama::usd {

/// Turns what varies with the stage's time into the scene's one clip, which starts with the stage.
class Timeline {
 public:
  using Times = std::vector<double>;  ///< Rising time codes; empty for what is still.
  using Append = absl::FunctionRef<void(double time, std::vector<float>& values)>;

  Timeline(const pxr::UsdStage& stage, Scene& scene);

  /// The time of the scene's own pose.
  double start() const { return start_; }

  /// The start, the end, and each key of the `attributes` between them.
  Times keys_of(std::span<const pxr::UsdAttribute> attributes) const;
  /// The same with at least thirty a second, for what does not follow its keys in straight lines.
  Times moments_of(std::span<const pxr::UsdAttribute> attributes) const;

  /// Adds a channel unless its values are all the same. `append` adds those of one time.
  void animate(Target target, Property property, const Times& times, Append append);
  void animate(NodeId node, const Times& times, absl::FunctionRef<Transform(size_t key)> local);

  /// Gives each morph target from `first` on, in turn, a weight of 1 at one of the later `times`.
  void play_in_turn(NodeId node, uint32_t first, const Times& times);

 private:
  void add(Target target, Property property, uint32_t part, std::span<const double> times,
           std::span<const float> values);

  Scene& scene_;
  ClipId clip_;
  double rate_;  // Time codes a second.
  double start_;
  std::optional<double> end_;
};

}  // namespace diorama::usd

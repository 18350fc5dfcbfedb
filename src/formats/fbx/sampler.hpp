#pragma once

#include <absl/functional/function_ref.h>

#include "formats/fbx/moment.hpp"

namespace diorama::fbx {

/// Turns what depends on a take's curves into channels of straight segments. Their times count
/// from the take's start.
class Sampler {
 public:
  Sampler(const Take& take, Budget& budget) : take_(take), budget_(budget) {}

  /// Makes it follow the properties of `object` that are among `names`, or all if those are empty.
  void follow(const Object& object, std::span<const std::string_view> names = {});

  /// Whether nothing that it follows is animated.
  bool is_still() const { return !has_tracks_; }

  /// The moments to sample, once it follows all that it should: each key, both sides of each jump,
  /// and at least thirty a second between them.
  const std::vector<Moment>& moments();

  /// `values` has the same count of numbers for each of the moments. Keys within a run of equal
  /// ones are left out.
  Channel make_channel(Target target, Property property, std::span<const float> values) const;

  /// The same, where `append` adds the numbers of one moment.
  Channel sample(Target target, Property property,
                 absl::FunctionRef<void(const Moment&, std::vector<float>&)> append);

 private:
  void add_times(const Curve& curve);

  const Take& take_;
  Budget& budget_;
  bool has_tracks_ = false;
  size_t work_per_moment_ = 1;
  std::vector<double> times_;
  std::vector<Moment> moments_;
};

}  // namespace diorama::fbx

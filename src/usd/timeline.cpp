#include "usd/timeline.hpp"

#include <pxr/base/ts/spline.h>

#include "formats/keys.hpp"

namespace diorama::usd {

Timeline::Timeline(const pxr::UsdStage& stage, Scene& scene)
    : scene_(scene),
      rate_(finite(stage.GetTimeCodesPerSecond())),
      start_(finite(stage.GetStartTimeCode())) {
  if (rate_ <= 0) fail("has {} time codes a second", rate_);
  if (finite(stage.GetEndTimeCode()) > start_) end_ = stage.GetEndTimeCode();
}

Timeline::Times Timeline::keys_of(std::span<const pxr::UsdAttribute> attributes) const {
  Times times;
  for (const pxr::UsdAttribute& attribute : attributes) {
    if (!attribute || !attribute.ValueMightBeTimeVarying()) continue;
    Times own;
    attribute.GetTimeSamples(&own);
    if (attribute.HasSpline()) {
      for (const pxr::TsKnot& knot : attribute.GetSpline().GetKnots())
        own.push_back(knot.GetTime());
    }
    times.insert(times.end(), own.begin(), own.end());
  }
  if (times.empty()) return times;
  times.push_back(end_.value_or(start_));
  times.push_back(start_);
  for (double& time : times) time = std::clamp(finite(time), start_, end_.value_or(INFINITY));
  std::ranges::sort(times);
  times.erase(std::ranges::unique(times).begin(), times.end());
  return times;
}

Timeline::Times Timeline::moments_of(std::span<const pxr::UsdAttribute> attributes) const {
  Times times;
  for (const double key : keys_of(attributes)) append_moments(times, key, rate_);
  return times;
}

void Timeline::animate(Target target, Property property, const Times& times, Append append) {
  std::vector<float> values;
  for (const double time : times) append(time, values);
  add(target, property, 0, times, values);
}

void Timeline::animate(NodeId node, const Times& times,
                       absl::FunctionRef<Transform(size_t key)> local) {
  std::vector<float> translations;
  std::vector<float> rotations;
  std::vector<float> scales;
  for (size_t key = 0; key < times.size(); ++key) {
    const Transform t = local(key);
    for (int i = 0; i < 3; ++i) translations.push_back(static_cast<float>(t.translation[i]));
    rotations.insert(rotations.end(), {t.rotation.x, t.rotation.y, t.rotation.z, t.rotation.w});
    scales.insert(scales.end(), {t.scale.x, t.scale.y, t.scale.z});
  }
  add(node, Property::translation, 0, times, translations);
  add(node, Property::rotation, 0, times, rotations);
  add(node, Property::scale, 0, times, scales);
}

void Timeline::play_in_turn(NodeId node, uint32_t first, const Times& times) {
  constexpr std::array peak{0.0F, 1.0F, 0.0F};
  for (uint32_t i = 0; i + 1 < times.size(); ++i) {
    const size_t count = std::min(peak.size(), times.size() - i);
    add(node, Property::weight, first + i, {&times[i], count}, {peak.data(), count});
  }
}

void Timeline::add(Target target, Property property, uint32_t part, std::span<const double> times,
                   std::span<const float> values) {
  if (times.empty()) return;
  const auto later = values.subspan(values.size() / times.size());
  if (std::ranges::equal(later, values.first(later.size()))) return;
  Times seconds;
  for (const double time : times) seconds.push_back(time / rate_);
  // Programs count frames from 1, and put that one a frame after 0 in their other formats too.
  const double zero = start_ == 1 ? 0 : start_;
  Channel channel = join_samples(target, property, seconds, zero / rate_, values);
  channel.part = part;
  if (!clip_) clip_ = scene_.clips.add({"Stage"});
  scene_.clips.edit(clip_).channels.push_back(std::move(channel));
}

}  // namespace diorama::usd

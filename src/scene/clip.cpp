#include "diorama/clip.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>

#include <absl/container/inlined_vector.h>

#include "base/fail.hpp"
#include "scene/properties.hpp"

namespace diorama {
namespace {

double inner_product(std::span<const double> a, std::span<const double> b) {
  return std::inner_product(a.begin(), a.end(), b.begin(), 0.0);
}

void normalize_rotation(std::span<double> xyzw) {
  const double length = std::sqrt(inner_product(xyzw, xyzw));
  for (double& number : xyzw) number = length > 0 ? number / length : 0;
  if (length == 0) xyzw[3] = 1;
}

/// The `row`th value of the channel, counting tangents.
std::span<const float> row_of(const Channel& channel, size_t row, size_t width) {
  return channel.values.span().subspan(row * width, width);
}

void read_key(const Channel& channel, size_t key, std::span<double> value) {
  const bool is_spline = channel.interpolation == Interpolation::cubic_spline;
  std::ranges::copy(row_of(channel, is_spline ? 3 * key + 1 : key, value.size()), value.begin());
  if (channel.property == Property::rotation) normalize_rotation(value);
}

void sample_spline(const Channel& channel, size_t key, double t, std::span<double> value) {
  const double span = double{channel.times[key + 1]} - channel.times[key];
  // Hermite's, for this key's value and out-tangent, and the next one's in-tangent and value.
  const double weights[] = {(1 + 2 * t) * (1 - t) * (1 - t), span * t * (1 - t) * (1 - t),
                            span * t * t * (t - 1), t * t * (3 - 2 * t)};
  std::ranges::fill(value, 0);
  for (size_t term = 0; term < 4; ++term) {
    const std::span<const float> row = row_of(channel, 3 * key + 1 + term, value.size());
    for (size_t i = 0; i < value.size(); ++i) value[i] += weights[term] * row[i];
  }
  if (channel.property == Property::rotation) normalize_rotation(value);
}

}  // namespace

double Clip::duration() const {
  double last = 0;
  for (const Channel& channel : channels) {
    if (!channel.times.empty()) last = std::max<double>(last, channel.times.span().back());
  }
  return last;
}

void validate(const Channel& channel) {
  if (!suits_target(channel)) fail("its target has no such property");
  const size_t rows =
      channel.times.size() * (channel.interpolation == Interpolation::cubic_spline ? 3 : 1);
  const size_t wanted = property_width(channel.property);
  if (channel.width() == 0 ||
      channel.values.size() != rows * (wanted > 0 ? wanted : channel.width()))
    fail("it has {} numbers for {} keys", channel.values.size(), channel.times.size());
  const auto is_finite = [](float number) { return std::isfinite(number); };
  if (!std::ranges::all_of(channel.times, is_finite) ||
      !std::ranges::all_of(channel.values, is_finite)) {
    fail("it holds NaN or infinity");
  }
  if (!std::ranges::is_sorted(channel.times)) fail("its times are not in order");
}

void validate(const Clip& clip) {
  for (size_t index = 0; index < clip.channels.size(); ++index) {
    try {
      validate(clip.channels[index]);
    } catch (const Error& error) {
      fail(error.kind(), "channel {} of clip '{}': {}", index, clip.name, error.what());
    }
  }
}

void blend(Property property, std::span<double> value, std::span<const double> goal, double share) {
  double weights[] = {1 - share, share};
  if (property == Property::visible) weights[0] = 1 - (weights[1] = std::round(share));
  if (property == Property::rotation) {
    const double cosine = inner_product(value, goal);
    if (std::abs(cosine) < 0.99999) {
      const double angle = std::acos(std::abs(cosine));
      for (double& weight : weights) weight = std::sin(weight * angle);
    }
    if (cosine < 0) weights[1] = -weights[1];
  }
  for (size_t i = 0; i < value.size(); ++i) {
    // An endless range has no halfway.
    const double mixed = weights[0] * value[i] + weights[1] * goal[i];
    value[i] = std::isfinite(mixed) ? mixed : (share < 0.5 ? value[i] : goal[i]);
  }
  if (property == Property::rotation) normalize_rotation(value);
}

void sample(const Channel& channel, double time, std::span<double> value) {
  const SharedArray<float>& times = channel.times;
  // Times are stored as floats, and a step must be taken at the time that was meant.
  const size_t next = std::ranges::upper_bound(times, static_cast<float>(time)) - times.begin();
  const size_t key = std::max<size_t>(next, 1) - 1;
  if (next == 0 || next == times.size() || channel.interpolation == Interpolation::step ||
      channel.property == Property::visible) {
    return read_key(channel, key, value);
  }
  const double share =
      std::clamp((time - times[key]) / (double{times[next]} - times[key]), 0.0, 1.0);
  if (channel.interpolation == Interpolation::cubic_spline)
    return sample_spline(channel, key, share, value);
  absl::InlinedVector<double, 8> goal(value.size());
  read_key(channel, key, value);
  read_key(channel, next, goal);
  blend(channel.property, value, goal, share);
}

std::vector<double> sample(const Channel& channel, double time) {
  std::vector<double> value(channel.width());
  if (!value.empty()) sample(channel, time, value);
  return value;
}

}  // namespace diorama

#include "formats/keys.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>

namespace diorama {

bool has_rising_times(const Channel& channel) {
  return std::ranges::adjacent_find(channel.times, std::greater_equal()) == channel.times.end();
}

void sort_keys(Channel& channel) {
  if (channel.times.empty() || channel.values.size() % channel.times.size() != 0) return;
  const size_t stride = channel.values.size() / channel.times.size();
  std::vector<size_t> order(channel.times.size());
  std::iota(order.begin(), order.end(), 0);
  std::ranges::stable_sort(order, {}, [&](size_t key) { return channel.times[key]; });

  std::vector<float> times;
  std::vector<float> values;
  for (const size_t key : order) {
    const float least = times.empty() ? -INFINITY : std::nextafter(times.back(), INFINITY);
    times.push_back(std::max(channel.times[key], least));
    std::ranges::copy(channel.values.span().subspan(key * stride, stride),
                      std::back_inserter(values));
  }
  channel.times = std::move(times);
  channel.values = std::move(values);
}

void append_moments(std::vector<double>& times, double end, double units_per_second) {
  constexpr double most_steps = 1024;
  const double begin = times.empty() ? end : times.back();
  const double steps =
      std::min(std::round((end - begin) / units_per_second * samples_per_second), most_steps);
  for (int step = 1; step < steps; ++step) times.push_back(std::lerp(begin, end, step / steps));
  times.push_back(end);
}

Channel join_samples(Target target, Property property, std::span<const double> times, double start,
                     std::span<const float> values) {
  const size_t width = values.size() / times.size();
  const auto value_at = [&](size_t key) { return values.subspan(key * width, width); };
  const auto repeats = [&](size_t key) {
    return std::ranges::equal(value_at(key), value_at(key - 1));
  };
  std::vector<float> kept_times;
  std::vector<float> kept_values;
  for (size_t key = 0; key < times.size(); ++key) {
    if (key > 0 && key + 1 < times.size() && repeats(key) && repeats(key + 1)) continue;
    kept_times.push_back(static_cast<float>(std::min(times[key] - start, 1e9)));
    for (const float number : value_at(key))
      kept_values.push_back(std::isfinite(number) ? number : 0);
  }
  Channel channel{target,
                  property,
                  0,
                  property == Property::visible ? Interpolation::step : Interpolation::linear,
                  std::move(kept_times),
                  std::move(kept_values)};
  if (!has_rising_times(channel)) sort_keys(channel);
  return channel;
}

SharedArray<float> scaled(const SharedArray<float>& numbers, float factor) {
  return SharedArray<float>::build(numbers.size(), [&](std::span<float> out) {
    std::ranges::transform(numbers, out.begin(), [=](float number) { return number * factor; });
  });
}

}  // namespace diorama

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

SharedArray<float> scaled(const SharedArray<float>& numbers, float factor) {
  return SharedArray<float>::build(numbers.size(), [&](std::span<float> out) {
    std::ranges::transform(numbers, out.begin(), [=](float number) { return number * factor; });
  });
}

}  // namespace diorama

#include "formats/fbx/curve.hpp"

#include <cmath>

namespace diorama::fbx {
namespace {

double bezier(double a, double b, double c, double d, double t) {
  const double s = 1 - t;
  return s * s * s * a + 3 * s * t * (s * b + t * c) + t * t * t * d;
}

double along_cubic(const Curve::Key& from, const Curve::Key& to, double share) {
  const double first = from.leaving.weight;
  const double second = from.arriving.weight;
  double t = share;
  if (std::abs(first - 1.0 / 3) + std::abs(second - 1.0 / 3) > 1e-3) {
    // With other weights, time is a rising cubic of the parameter too.
    t = 0.5;
    for (int halvings = 2; halvings < 24; ++halvings)
      t += std::ldexp(bezier(0, first, 1 - second, 1, t) < share ? 1 : -1, -halvings);
  }
  const double span = to.time - from.time;
  return bezier(from.value, from.value + from.leaving.slope * first * span,
                to.value - from.arriving.slope * second * span, to.value, t);
}

double interpolate(std::span<const Curve::Key> keys, double time) {
  const auto next = std::ranges::upper_bound(keys, time, {}, &Curve::Key::time);
  if (next == keys.begin()) return next->value;
  const Curve::Key& from = *(next - 1);
  if (next == keys.end() || time == from.time) return from.value;
  const double share = (time - from.time) / (next->time - from.time);
  switch (from.shape) {
    case Curve::Shape::hold: return from.value;
    case Curve::Shape::hold_next: return next->value;
    case Curve::Shape::line: return std::lerp(from.value, next->value, share);
    default: return along_cubic(from, *next, share);
  }
}

/// The slope at one end of the segment that starts at `from`.
double end_slope(const Curve::Key& from, const Curve::Key& to, const Curve::Tangent& tangent) {
  if (from.shape == Curve::Shape::cubic) return tangent.slope;
  const bool rises = from.shape == Curve::Shape::line && to.time > from.time;
  return rises ? (to.value - from.value) / (to.time - from.time) : 0;
}

}  // namespace

double Curve::at(double time) const {
  const Key& first = keys.front();
  const Key& last = keys.back();
  const bool is_early = time < first.time;
  const Extrapolation& beyond = is_early ? before : after;
  const double period = last.time - first.time;
  if ((!is_early && time <= last.time) || beyond.mode == 'C' || period <= 0)
    return interpolate(keys, time);
  if (beyond.mode == 'K') {
    const Key& previous = keys[keys.size() - 2];
    return is_early
               ? first.value + (time - first.time) * end_slope(first, keys[1], first.leaving)
               : last.value + (time - last.time) * end_slope(previous, last, previous.arriving);
  }
  const double cycles =
      std::clamp((time - first.time) / period, -beyond.repeats, 1 + beyond.repeats);
  const double cycle = std::min(std::floor(cycles), beyond.repeats);
  const bool is_mirrored = beyond.mode == 'M' && std::fmod(cycle, 2) != 0;
  const double share = is_mirrored ? 1 - (cycles - cycle) : cycles - cycle;
  return interpolate(keys, first.time + share * period) +
         (beyond.mode == 'A' ? cycle * (last.value - first.value) : 0);
}

}  // namespace diorama::fbx

#include <cmath>

#include "formats/fbx/curve.hpp"

namespace diorama::fbx {
namespace {

// The bits of `KeyAttrFlags`.
constexpr uint32_t key_holds = 0x2;
constexpr uint32_t key_is_cubic = 0x8;
constexpr uint32_t key_holds_next = 0x100;  // Only with `key_holds`.
constexpr uint32_t key_is_tcb = 0x200;
constexpr uint32_t key_has_slopes = 0x400;
constexpr uint32_t key_flattens_plateaus = 0x1000;
constexpr uint32_t key_ignores_spacing = 0x2000;
constexpr uint32_t key_avoids_overshoot = 0x4000;
constexpr uint32_t key_has_leaving_weight = 0x1000000;
constexpr uint32_t key_has_arriving_weight = 0x2000000;

/// How a key gets the slopes on its two sides, if the file does not give them.
struct SlopeRule {
  size_t key;
  uint32_t flags;
  glm::dvec3 tcb{0.0};  // Tension, continuity and bias, if the flags say so.
};

/// The segments on both sides of a key. At an end, one is of no length and has the other's slope.
struct Neighbourhood {
  Neighbourhood(std::span<const Curve::Key> keys, size_t index) {
    const Curve::Key& key = keys[index];
    const Curve::Key& previous = keys[index > 0 ? index - 1 : index];
    const Curve::Key& next = keys[std::min(index + 1, keys.size() - 1)];
    spans = {key.time - previous.time, next.time - key.time};
    weights = {previous.arriving.weight, key.leaving.weight};
    for (int side = 0; side < 2; ++side) {
      const double rise = side == 0 ? key.value - previous.value : next.value - key.value;
      if (spans[side] > 0) slopes[side] = rise / spans[side];
    }
    is_end = !(spans.x > 0 && spans.y > 0);
    if (is_end) slopes = glm::dvec2(slopes.x + slopes.y);
  }

  glm::dvec2 spans;
  glm::dvec2 weights;
  glm::dvec2 slopes{0.0};
  bool is_end;
};

/// `bias` is in per cent, and leans towards the slope of the next segment or away from it.
double automatic_slope(const Neighbourhood& near, uint32_t flags, double bias) {
  const bool is_level = near.slopes.x * near.slopes.y == 0;
  if ((flags & key_flattens_plateaus) != 0 && is_level) return 0;
  const bool avoids_overshoot = (flags & key_avoids_overshoot) != 0;
  if (near.is_end) return avoids_overshoot ? 0 : near.slopes.x;
  const double slope = (flags & key_ignores_spacing) != 0
                           ? glm::dot(near.slopes, near.spans) / (near.spans.x + near.spans.y)
                           : std::lerp(near.slopes.x, near.slopes.y, 0.5 + bias / 200);
  if (!avoids_overshoot) return slope;
  if (near.slopes.x * near.slopes.y <= 0) return 0;
  // No handle may reach beyond its neighbour's value.
  const glm::dvec2 steepest = glm::abs(near.slopes) / glm::max(near.weights, 1e-9);
  return std::copysign(std::min({std::abs(slope), steepest.x, steepest.y}), slope);
}

/// Kochanek and Bartels' slope on the side `sign`, which is -1 before the key.
double tcb_slope(const Neighbourhood& near, const glm::dvec3& tcb, double sign) {
  return (1 - tcb.x) / 2 *
         ((1 + tcb.z) * (1 + sign * tcb.y) * near.slopes.x +
          (1 - tcb.z) * (1 - sign * tcb.y) * near.slopes.y);
}

void apply_slope_rules(std::span<const SlopeRule> rules, std::span<Curve::Key> keys) {
  for (const SlopeRule& rule : rules) {
    const size_t index = rule.key;
    const Neighbourhood near(keys, index);
    // Until now, an automatic key has its bias in the place of each slope.
    const auto apply = [&](double& slope, double sign) {
      slope = (rule.flags & key_is_tcb) != 0 ? tcb_slope(near, rule.tcb, sign)
                                             : automatic_slope(near, rule.flags, sign * slope);
    };
    apply(keys[index].leaving.slope, 1);
    if (index > 0) apply(keys[index - 1].arriving.slope, -1);
  }
}

/// From version 7.2 on, text gives the bits of these floats as integers.
BulkVector<float> read_key_data(const Record& record, const Document& document) {
  Budget& budget = document.context.budget;
  if (record.encoding != Encoding::text || document.version() < 7200)
    return read_numbers<float>(record, budget);
  BulkVector<float> data;
  for (const int32_t bits : read_numbers<int32_t>(record, budget))
    data.push_back(std::bit_cast<float>(bits));
  return data;
}

/// `data` has two slopes, and then two weights in the halves of one number, in ten-thousandths.
Curve::Key shaped_key(uint32_t flags, std::span<const float> data) {
  if ((flags & key_holds) != 0)
    return {.shape = (flags & key_holds_next) != 0 ? Curve::Shape::hold_next : Curve::Shape::hold};
  if ((flags & key_is_cubic) == 0) return {};
  Curve::Key key{.shape = Curve::Shape::cubic};
  if ((flags & key_is_tcb) != 0) return key;
  key.leaving.slope = data[0];
  key.arriving.slope = data[1];
  const auto weights = std::bit_cast<uint32_t>(data[2]);
  if ((flags & key_has_leaving_weight) != 0) key.leaving.weight = (weights & 0xFFFF) * 1e-4;
  if ((flags & key_has_arriving_weight) != 0) key.arriving.weight = (weights >> 16) * 1e-4;
  return key;
}

/// Version 7 has parallel arrays, and one set of attributes for each run of keys.
void read_key_arrays(const Record& record, const Document& document, std::vector<Curve::Key>& keys,
                     std::vector<SlopeRule>& rules) {
  Budget& budget = document.context.budget;
  const auto ticks = read_numbers<double>(record["KeyTime"], budget);
  const auto values = read_numbers<float>(record["KeyValueFloat"], budget);
  const auto flags = read_numbers<int32_t>(record["KeyAttrFlags"], budget);
  const auto run_lengths = read_numbers<int32_t>(record["KeyAttrRefCount"], budget);
  const BulkVector<float> data = read_key_data(record["KeyAttrDataFloat"], document);
  if (values.size() != ticks.size())
    fail("a curve has {} times but {} values", ticks.size(), values.size());
  budget.visit(ticks.size() * sizeof(Curve::Key));
  keys.resize(ticks.size());
  const size_t runs = std::min({flags.size(), run_lengths.size(), data.size() / 4});
  for (size_t run = 0, index = 0; run < runs; ++run) {
    const auto bits = static_cast<uint32_t>(flags[run]);
    const std::span<const float> own = std::span(data).subspan(4 * run, 4);
    for (int32_t i = 0; i < run_lengths[run] && index < keys.size(); ++i, ++index) {
      keys[index] = shaped_key(bits, own);
      if (keys[index].shape == Curve::Shape::cubic && (bits & key_has_slopes) == 0)
        rules.push_back({index, bits, {own[0], own[1], own[2]}});
    }
  }
  for (size_t i = 0; i < keys.size(); ++i) {
    keys[i].time = ticks[i];
    keys[i].value = values[i];
  }
}

/// Version 6 has one list: each key's time and value, and then letters that say what follows.
class KeyListReader {
 public:
  explicit KeyListReader(BulkVector<double> list) : list_(std::move(list)) {}

  void read(std::vector<Curve::Key>& keys, std::vector<SlopeRule>& rules) {
    while (position_ < list_.size()) {
      Curve::Key key{.time = take(), .value = take()};
      if (accept('U')) {
        key.shape = Curve::Shape::cubic;
        if (!read_tangents(key))
          rules.push_back({keys.size(), key_ignores_spacing | key_avoids_overshoot});
      } else if (accept('C')) {
        key.shape = accept('n') ? Curve::Shape::hold_next : Curve::Shape::hold;
        accept('s');
      } else if (!accept('L')) {
        fail("a curve has a key of unknown kind");
      }
      keys.push_back(key);
    }
  }

 private:
  double take() {
    if (position_ == list_.size()) fail("a curve ends within a key");
    return list_[position_++];
  }

  bool accept(char letter) {
    const bool is_next = position_ < list_.size() && list_[position_] == letter;
    position_ += is_next ? 1 : 0;
    return is_next;
  }

  /// Returns whether the key gives its slopes.
  bool read_tangents(Curve::Key& key) {
    const double mode = take();
    const bool has_slopes = mode == 's' || mode == 'b';
    if (has_slopes || mode == 'p' || mode == 'q' || mode == 't') {
      key.leaving.slope = take();
      key.arriving.slope = take();
    }
    if (mode == 't' || mode == 'd') take();
    read_weights(key);
    return has_slopes;
  }

  /// No time is as early as a letter's code, so the letters show where the weights end.
  void read_weights(Curve::Key& key) {
    for (;;) {
      if (accept('a')) {
        key.leaving.weight = take();
        key.arriving.weight = take();
      } else if (accept('r')) {
        key.leaving.weight = take();
      } else if (accept('l')) {
        key.arriving.weight = take();
      } else if (!accept('n') && !accept('c')) {
        return;
      }
    }
  }

  BulkVector<double> list_;
  size_t position_ = 0;
};

Curve::Extrapolation read_extrapolation(const Record& record) {
  const int64_t mode = first_value(record["Type"]).integer;
  if (mode != 'K' && mode != 'R' && mode != 'A' && mode != 'M') return {};
  const Value repeats = first_value(record["Repetition"]);
  Curve::Extrapolation extrapolation{static_cast<char>(mode)};
  if (repeats && repeats.integer >= 0) extrapolation.repeats = static_cast<double>(repeats.integer);
  return extrapolation;
}

}  // namespace

Curve read_curve(const Record& record, const Document& document) {
  Curve curve{.before = read_extrapolation(record["Pre-Extrapolation"]),
              .after = read_extrapolation(record["Post-Extrapolation"])};
  std::vector<SlopeRule> rules;
  if (record["Key"]) {
    KeyListReader(read_numbers<double>(record["Key"], document.context.budget))
        .read(curve.keys, rules);
  } else {
    read_key_arrays(record, document, curve.keys, rules);
  }
  const double seconds_per_tick = document.seconds_per_tick();
  for (double latest = -INFINITY; Curve::Key & key : curve.keys) {
    if (!std::isfinite(key.time)) fail("a curve has a key at no finite time");
    key.time = latest = std::max(key.time * seconds_per_tick, latest);
  }
  apply_slope_rules(rules, curve.keys);
  return curve;
}

}  // namespace diorama::fbx

#include "formats/fbx/sampler.hpp"

#include "formats/keys.hpp"

namespace diorama::fbx {
namespace {

constexpr int samples_in_a_bend = 8;
constexpr double jump_seconds = 1e-4;

}  // namespace

void Sampler::follow(const Object& object, std::span<const std::string_view> names) {
  const std::span<const Track> tracks = take_.tracks_of(object);
  work_per_moment_ += 1 + tracks.size();
  budget_.visit(64 * (1 + tracks.size()));
  for (const Track& track : tracks) {
    if (!names.empty() && std::ranges::count(names, track.property) == 0) continue;
    has_tracks_ = true;
    if (track.layer != nullptr) work_per_moment_ += take_.tracks_of(*track.layer).size();
    for (const std::shared_ptr<const Curve>& curve : track.curves) {
      if (curve) add_times(*curve);
    }
  }
}

void Sampler::add_times(const Curve& curve) {
  budget_.visit(curve.keys.size() * sizeof(double));
  const auto add = [&](double time) {
    if (time > take_.start && time < take_.stop) times_.push_back(time);
  };
  const auto known = static_cast<ptrdiff_t>(times_.size());
  for (size_t i = 0; i < curve.keys.size(); ++i) {
    const Curve::Key& key = curve.keys[i];
    add(key.time);
    if (i + 1 == curve.keys.size()) break;
    const Curve::Key& next = curve.keys[i + 1];
    // Keys at every frame need nothing between them, but a short bend of a few frames does.
    const double span = next.time - key.time;
    const bool is_bend = key.shape == Curve::Shape::cubic && span > 1.5 / samples_per_second;
    for (int step = 1; is_bend && step < samples_in_a_bend; ++step)
      add(key.time + span * step / samples_in_a_bend);
    if (next.value == key.value || span <= jump_seconds) continue;
    if (key.shape == Curve::Shape::hold_next) add(key.time + jump_seconds);
    if (key.shape == Curve::Shape::hold) add(next.time - jump_seconds);
  }
  budget_.visit(times_.size() * sizeof(double));
  std::inplace_merge(times_.begin(), times_.begin() + known, times_.end());
  times_.erase(std::ranges::unique(times_).begin(), times_.end());
}

const std::vector<Moment>& Sampler::moments() {
  if (!moments_.empty()) return moments_;
  std::vector<double> ends = std::exchange(times_, {take_.start});
  if (take_.stop > take_.start) ends.push_back(take_.stop);
  for (const double end : ends) {
    const size_t before = times_.size();
    append_moments(times_, end);
    budget_.visit((times_.size() - before) * (256 + 8 * work_per_moment_));
  }
  for (const double time : times_) moments_.emplace_back(take_, time);
  return moments_;
}

Channel Sampler::make_channel(Target target, Property property,
                              std::span<const float> values) const {
  Channel channel = join_samples(target, property, times_, take_.start, values);
  budget_.allocate(sizeof(Channel) +
                   sizeof(float) * (channel.times.size() + channel.values.size()));
  return channel;
}

Channel Sampler::sample(Target target, Property property,
                        absl::FunctionRef<void(const Moment&, std::vector<float>&)> append) {
  std::vector<float> values;
  for (const Moment& moment : moments()) {
    const size_t before = values.size();
    append(moment, values);
    budget_.visit(16 * sizeof(float) * (values.size() - before));
  }
  return make_channel(target, property, values);
}

}  // namespace diorama::fbx

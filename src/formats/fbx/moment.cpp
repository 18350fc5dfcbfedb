#include "formats/fbx/moment.hpp"

namespace diorama::fbx {
namespace {

bool is_additive(const Object& layer) { return layer.properties.number("BlendMode") == 0; }

/// A plain override ignores its weight, unlike one that lets the layers below pass through.
bool replaces(const Track& track) {
  return track.layer == nullptr || track.layer->properties.number("BlendMode") == 1;
}

glm::dvec3 signed_power(const glm::dvec3& base, double exponent) {
  return glm::sign(base) * glm::pow(glm::abs(base), glm::dvec3(exponent));
}

}  // namespace

glm::dquat from_euler(const glm::dvec3& degrees, int order) {
  constexpr std::string_view orders[] = {"xyz", "xzy", "yzx", "yxz", "zxy", "zyx"};
  glm::dquat rotation(1, 0, 0, 0);
  for (const char letter : orders[order >= 0 && order < std::ssize(orders) ? order : 0]) {
    const int index = letter - 'x';
    if (degrees[index] != 0)
      rotation = glm::angleAxis(glm::radians(degrees[index]), glm::dmat3(1)[index]) * rotation;
  }
  return rotation;
}

std::span<const Track> Moment::tracks_of(const Object& object) const {
  return take_ != nullptr ? take_->tracks_of(object) : std::span<const Track>();
}

glm::dvec3 Moment::value_of(const Track& track, const glm::dvec3& neutral) const {
  glm::dvec3 value;
  for (int i = 0; i < 3; ++i) {
    const std::shared_ptr<const Curve>& curve = track.curves.at(i);
    value[i] = curve ? curve->at(time_) : track.constants.at(i).value_or(neutral[i]);
  }
  return value;
}

double Moment::weight_of(const Object& layer) const {
  glm::dvec3 percent = layer.properties.vector("Weight", 100);
  for (const Track& track : tracks_of(layer)) {
    if (track.property == "Weight") percent = value_of(track, percent);
  }
  return std::clamp(percent.x / 100, 0.0, 1.0);
}

glm::dvec3 Moment::blend(const Track& track, const glm::dvec3& below) const {
  if (replaces(track)) return value_of(track, below);
  const Object& layer = *track.layer;
  const double weight = weight_of(layer);
  const bool multiplies =
      track.property == "Lcl Scaling" && layer.properties.number("ScaleAccumulationMode") == 0;
  if (is_additive(layer)) {
    return multiplies ? below * signed_power(value_of(track, glm::dvec3(1)), weight)
                      : below + weight * value_of(track, glm::dvec3(0));
  }
  const glm::dvec3 own = value_of(track, below);
  return multiplies ? signed_power(below, 1 - weight) * signed_power(own, weight)
                    : glm::mix(below, own, weight);
}

glm::dvec3 Moment::vector(const Object& object, std::string_view name, double fallback) const {
  glm::dvec3 value = object.properties.vector(name, fallback);
  for (const Track& track : tracks_of(object)) {
    if (track.property == name) value = blend(track, value);
  }
  return value;
}

glm::dquat Moment::rotation(const Object& model, int order) const {
  constexpr std::string_view name = "Lcl Rotation";
  const glm::dquat none(1, 0, 0, 0);
  glm::dvec3 angles = model.properties.vector(name);
  glm::dquat composed = none;  // What the layers that blend as quaternions add to `angles`.
  for (const Track& track : tracks_of(model)) {
    if (track.property != name) continue;
    if (replaces(track)) composed = none;
    if (replaces(track) || track.layer->properties.number("RotationAccumulationMode") != 0) {
      angles = blend(track, angles);
    } else if (is_additive(*track.layer)) {
      const glm::dquat own = from_euler(value_of(track, glm::dvec3(0)), order);
      composed *= glm::slerp(none, own, weight_of(*track.layer));
    } else {
      const glm::dquat own = from_euler(value_of(track, angles), order);
      composed = glm::slerp(composed, glm::inverse(from_euler(angles, order)) * own,
                            weight_of(*track.layer));
    }
  }
  return from_euler(angles, order) * composed;
}

}  // namespace diorama::fbx

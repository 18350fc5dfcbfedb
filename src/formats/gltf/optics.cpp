#include "formats/gltf/optics.hpp"

#include <algorithm>
#include <cmath>
#include <numbers>

#include "formats/gltf/metadata.hpp"
#include "formats/text.hpp"

namespace diorama::gltf {
namespace {

constexpr float pi = std::numbers::pi_v<float>;
constexpr float infinity = std::numeric_limits<float>::infinity();

/// Reads a number that must lie strictly between `low` and `high`, or else warns.
float read_between(const Document& document, const Json& json, float low, float high,
                   float fallback) {
  const float value = json.number(fallback);
  if (!json || (value > low && value < high)) return value;
  document.warn("{} cannot be {}; using {}", json.name(), value, fallback);
  return fallback;
}

void read_perspective(const Document& document, const Json& lens, Camera& camera) {
  camera.vertical_angle = read_between(document, lens["yfov"], 0, pi, camera.vertical_angle);
  camera.aspect_ratio = std::max(lens["aspectRatio"].number(0), 0.0F);
}

void read_orthographic(const Document& document, const Json& lens, Camera& camera) {
  camera.projection = Projection::orthographic;
  const float half_height = std::abs(lens["ymag"].number(1));
  const float aspect_ratio = std::abs(lens["xmag"].number(0)) / half_height;
  if (std::isfinite(aspect_ratio) && std::isfinite(2 * half_height)) {
    camera.height = 2 * half_height;
    camera.aspect_ratio = aspect_ratio;
  } else {
    document.warn("{} cannot be {}; using 1", lens["ymag"].name(), half_height);
  }
}

Camera read_camera(const Document& document, const Json& json) {
  Camera camera{.name = name_of(json), .metadata = read_metadata(document, json)};
  const std::string_view type =
      json["type"].text(json["orthographic"] ? "orthographic" : "perspective");
  const Json lens = json[type];
  if (type == "perspective") {
    read_perspective(document, lens, camera);
  } else if (type == "orthographic") {
    read_orthographic(document, lens, camera);
  } else {
    fail("{} has the unknown type {}", json.name(), quote(type));
  }
  camera.near = std::max(lens["znear"].number(0), 0.0F);
  camera.far = read_between(document, lens["zfar"], camera.near, infinity, infinity);
  return camera;
}

LightType read_light_type(const Json& light) {
  const std::string_view type = light["type"].required().text();
  if (type == "directional") return LightType::directional;
  if (type == "point") return LightType::point;
  if (type == "spot") return LightType::spot;
  fail("{} has the unknown type {}", light.name(), quote(type));
}

Light read_light(const Document& document, const Json& json) {
  Light light{.name = name_of(json),
              .type = read_light_type(json),
              .color = glm::max(json["color"].vector(glm::vec3(1)), 0.0F),
              .intensity = std::max(json["intensity"].number(1), 0.0F),
              .metadata = read_metadata(document, json)};
  // Exporters write a range of 0 for "unlimited".
  const float range = json["range"].number(0);
  if (range > 0 && light.type != LightType::directional) light.range = range;
  if (light.type == LightType::spot) {
    const Json spot = json["spot"];
    light.outer_cone_angle =
        std::min(read_between(document, spot["outerConeAngle"], 0, infinity, pi / 4), pi / 2);
    light.inner_cone_angle =
        std::clamp(spot["innerConeAngle"].number(0), 0.0F, light.outer_cone_angle);
  }
  return light;
}

}  // namespace

std::vector<CameraId> read_cameras(const Document& document, Table<Camera>& table) {
  std::vector<CameraId> ids;
  document.cameras.for_each(
      [&](const Json& json) { ids.push_back(table.add(read_camera(document, json))); });
  return ids;
}

std::vector<LightId> read_lights(const Document& document, Table<Light>& table) {
  std::vector<LightId> ids;
  document.lights.for_each(
      [&](const Json& json) { ids.push_back(table.add(read_light(document, json))); });
  return ids;
}

}  // namespace diorama::gltf

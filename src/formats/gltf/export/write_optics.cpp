#include <algorithm>
#include <cmath>

#include "formats/gltf/export/output.hpp"

namespace diorama::gltf {
namespace {

/// glTF needs the planes that a `Camera` may leave open. These suit a scene of this size.
JsonText lens_json(const Camera& camera, float scene_size) {
  const bool has_far = std::isfinite(camera.far);
  if (camera.projection == Projection::orthographic) {
    const float half_height = std::max(std::abs(camera.height) / 2, 1e-30F);
    const float near = std::max(camera.near, 0.0F);
    return JsonText()
        .set("xmag", half_height * (camera.aspect_ratio > 0 ? camera.aspect_ratio : 1))
        .set("ymag", half_height)
        .set("znear", near)
        .set("zfar", has_far ? camera.far : 2 * near + 100 * scene_size);
  }
  JsonText lens = JsonText().set("yfov", camera.vertical_angle);
  lens.set("znear", camera.near > 0 ? camera.near : std::min(1e-5F * scene_size, camera.far / 2));
  if (has_far) lens.set("zfar", camera.far);
  if (camera.aspect_ratio > 0) lens.set("aspectRatio", camera.aspect_ratio);
  return lens;
}

JsonText light_json(const Light& light) {
  constexpr const char* types[] = {"directional", "point", "spot"};
  const glm::vec3 color = glm::max(light.color, 0.0F);
  const float excess = std::max({color.r, color.g, color.b, 1.0F});
  JsonText json = JsonText().set("type", types[static_cast<int>(light.type)]);
  json.set_unless("color", color / excess, glm::vec3(1));
  json.set_unless("intensity", std::max(light.intensity, 0.0F) * excess, 1);
  if (light.type != LightType::directional && std::isfinite(light.range) && light.range > 0) {
    json.set("range", light.range);
  }
  if (light.type == LightType::spot) {
    const double outer = std::clamp<double>(light.outer_cone_angle, 1e-6, std::numbers::pi / 2);
    const double inner = std::clamp<double>(light.inner_cone_angle, 0, outer * (1 - 1e-6));
    json.set("spot", JsonText().set("innerConeAngle", inner).set("outerConeAngle", outer));
  }
  return json;
}

}  // namespace

Written<Camera> write_cameras(Output& output, JsonText& root) {
  if (output.scene.cameras.empty()) return {};
  const auto size = static_cast<float>(glm::length(bounds(output.scene).size()));
  JsonRows rows;
  Written<Camera> written;
  for (const CameraId id : output.scene.cameras.ids()) {
    const Camera& camera = output.scene.cameras[id];
    const char* type =
        camera.projection == Projection::orthographic ? "orthographic" : "perspective";
    const JsonText json =
        JsonText().set("type", type).set(type, lens_json(camera, std::isnormal(size) ? size : 1));
    written[id] = rows.add(output.finish(json, camera.name, camera.metadata));
  }
  root.set("cameras", rows.text());
  return written;
}

Written<Light> write_lights(Output& output, JsonText& root_extensions) {
  JsonRows rows;
  Written<Light> written;
  for (const LightId id : output.scene.lights.ids()) {
    const Light& light = output.scene.lights[id];
    written[id] = rows.add(output.finish(light_json(light), light.name, light.metadata));
  }
  output.extend(root_extensions, "KHR_lights_punctual", JsonText().set("lights", rows.text()));
  return written;
}

}  // namespace diorama::gltf

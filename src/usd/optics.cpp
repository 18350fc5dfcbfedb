#include "usd/optics.hpp"

#include <glm/trigonometric.hpp>
#include <pxr/usd/usdGeom/camera.h>
#include <pxr/usd/usdGeom/gprim.h>
#include <pxr/usd/usdLux/blackbody.h>
#include <pxr/usd/usdLux/lightAPI.h>

namespace diorama::usd {
namespace {

constexpr float pi = std::numbers::pi_v<float>;

Camera camera_at(const pxr::UsdPrim& prim, double time, double metres_per_unit) {
  const pxr::GfCamera given = pxr::UsdGeomCamera(prim).GetCamera(time);
  const auto metres = [&](double length) {
    return finite(static_cast<float>(length * metres_per_unit));
  };
  const float aperture = finite(given.GetVerticalAperture());
  Camera camera{prim.GetName()};
  if (given.GetProjection() == pxr::GfCamera::Orthographic)
    camera.projection = Projection::orthographic;
  if (aperture > 0) {
    camera.vertical_angle =
        std::clamp(2 * std::atan2(aperture / 2, finite(given.GetFocalLength())), 1e-4F, 3.1F);
    camera.height = std::max(metres(aperture * pxr::GfCamera::APERTURE_UNIT), 1e-9F);
    camera.aspect_ratio = std::max(finite(given.GetAspectRatio()), 0.0F);
  }
  camera.near = std::max(metres(given.GetClippingRange().GetMin()), 0.0F);
  if (const float far = metres(given.GetClippingRange().GetMax()); far > camera.near)
    camera.far = far;
  return camera;
}

/// UsdLux gives a surface's luminance. Ours have no size, so they get what all of it sends
/// forwards.
class LightReader {
 public:
  LightReader(const pxr::UsdPrim& prim, double time) : prim_(prim), time_(time) {}

  /// `unit` is the length in metres of 1 in the light's own space.
  std::optional<Light> read(float unit) const {
    const pxr::TfToken& type = prim_.GetTypeName();
    const float radius = number("radius");
    Light light{.name = prim_.GetName(), .type = LightType::point};
    float seen = 0;   // The area that faces forwards,
    float share = 1;  // and its share of the whole.
    if (type == "DistantLight") {
      light.type = LightType::directional;
      const float sine = std::sin(glm::radians(std::clamp(number("angle") / 2, 0.0F, 90.0F)));
      seen = sine > 0 ? pi * sine * sine : 1;
      unit = 1;
    } else if (type == "SphereLight" || type == "CylinderLight") {
      seen = type == "SphereLight" ? pi * radius * radius : 2 * radius * number("length");
      share = type == "SphereLight" ? 0.25F : 1 / pi;
    } else if (type == "RectLight" || type == "DiskLight") {
      seen = type == "DiskLight" ? pi * radius * radius : number("width") * number("height");
      light.type = LightType::spot;
      light.outer_cone_angle = pi / 2;
    } else {
      return std::nullopt;
    }
    const float area = input("normalize", false) ? share : seen * unit * unit;
    light.intensity =
        std::max(finite(number("intensity") * std::exp2(number("exposure")) * area), 0.0F);
    read_color(light);
    if (light.type != LightType::directional) read_cone(light);
    return light;
  }

 private:
  /// Older files have no prefix.
  template <class T>
  T input(const std::string& name, const T& fallback) const {
    const pxr::UsdAttribute current = prim_.GetAttribute(pxr::TfToken("inputs:" + name));
    const pxr::UsdAttribute old = prim_.GetAttribute(pxr::TfToken(name));
    return value_of(old && !(current && current.HasAuthoredValue()) ? old : current, time_,
                    fallback);
  }

  float number(const std::string& name, float fallback = 0) const {
    return finite(input(name, fallback));
  }

  void read_color(Light& light) const {
    glm::vec3 color = glm::max(to_glm(input("color", pxr::GfVec3f(1))), 0.0F);
    if (input("enableColorTemperature", false))
      color *= to_glm(pxr::UsdLuxBlackbodyTemperatureAsRgb(number("colorTemperature")));
    const float strongest = std::max({color.r, color.g, color.b, 1.0F});
    light.color = color / strongest;
    light.intensity = finite(light.intensity * strongest);
  }

  void read_cone(Light& light) const {
    const float angle = number("shaping:cone:angle", 180);
    if (angle <= 0 || angle > 90) return;
    light.type = LightType::spot;
    light.outer_cone_angle = glm::radians(angle);
    light.inner_cone_angle =
        light.outer_cone_angle * std::clamp(1 - number("shaping:cone:softness"), 0.0F, 0.99F);
  }

  const pxr::UsdPrim& prim_;
  double time_;
};

/// Those of the lens or lamp, and not of its place.
Timeline::Times moments_of_inputs(const pxr::UsdPrim& prim, const Timeline& timeline) {
  std::vector<pxr::UsdAttribute> attributes = prim.GetAuthoredAttributes();
  std::erase_if(attributes,
                [](const pxr::UsdAttribute& one) { return pxr::UsdGeomXformOp::IsXformOp(one); });
  return timeline.moments_of(attributes);
}

void attach_camera(const pxr::UsdPrim& prim, NodeId node, Import& import) {
  const CameraId id =
      import.scene.cameras.add(camera_at(prim, import.timeline.start(), import.metres_per_unit));
  import.scene.nodes.edit(node).camera = id;
  const bool is_flat = import.scene.cameras[id].projection == Projection::orthographic;
  import.timeline.animate(id, is_flat ? Property::height : Property::vertical_angle,
                          moments_of_inputs(prim, import.timeline),
                          [&](double time, std::vector<float>& out) {
                            const Camera camera = camera_at(prim, time, import.metres_per_unit);
                            out.push_back(is_flat ? camera.height : camera.vertical_angle);
                          });
}

void attach_light(const pxr::UsdPrim& prim, NodeId node, Import& import) {
  const glm::mat3& world = import.scene.nodes.world(node).linear;
  const float unit = std::sqrt(glm::length(glm::cross(world[0], world[1])));
  const auto light_at = [&](double time) { return LightReader(prim, time).read(unit); };
  const std::optional<Light> light = light_at(import.timeline.start());
  if (!light) {
    import.warnings.add("leaving out the {} {}", prim.GetTypeName().GetString(),
                        prim.GetPath().GetString());
    return;
  }
  const LightId id = import.scene.lights.add(*light);
  import.scene.nodes.edit(node).light = id;
  const Timeline::Times times = moments_of_inputs(prim, import.timeline);
  import.timeline.animate(
      id, Property::intensity, times,
      [&](double time, std::vector<float>& out) { out.push_back(light_at(time)->intensity); });
  import.timeline.animate(id, Property::light_color, times,
                          [&](double time, std::vector<float>& out) {
                            const glm::vec3 color = light_at(time)->color;
                            out.insert(out.end(), {color.r, color.g, color.b});
                          });
}

}  // namespace

void attach_optics(const pxr::UsdPrim& prim, NodeId node, Import& import) {
  if (prim.IsA<pxr::UsdGeomCamera>()) attach_camera(prim, node, import);
  if (prim.HasAPI<pxr::UsdLuxLightAPI>() && !prim.IsA<pxr::UsdGeomGprim>())
    attach_light(prim, node, import);
}

}  // namespace diorama::usd

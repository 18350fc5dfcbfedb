#include "formats/fbx/optics.hpp"

#include <numbers>

#include "diorama/view.hpp"

namespace diorama::fbx {
namespace {

/// NaN gives `least`.
float within(double value, double least, double most) {
  return static_cast<float>(value > least ? std::min(value, most) : least);
}

/// Whether the film's width, and not its height, fills the picture. `fit` is the `GateFit`.
bool fits_width(double fit, double picture_aspect, double film_aspect) {
  constexpr int horizontal = 2;
  constexpr int fill = 3;
  constexpr int overscan = 4;
  return fit == horizontal || (fit == fill && picture_aspect > film_aspect) ||
         (fit == overscan && picture_aspect < film_aspect);
}

Affine world_of(const Model& model, const Moment& moment) {
  Affine world;
  for (const Model* one = &model; one != nullptr; one = one->parent)
    world = to_affine(placement_of(*one, moment).joined()) * world;
  return world;
}

}  // namespace

const Object* find_attribute(const Object& model, std::string_view subclass) {
  if (const Object* attribute = model.first_attached("NodeAttribute", subclass)) return attribute;
  return model.subclass == subclass ? &model : nullptr;
}

double metres_per_unit(const Document& document) {
  const double centimetres = std::abs(document.settings().number("UnitScaleFactor", 1));
  return centimetres > 1e-12 && centimetres < 1e12 ? centimetres / 100 : 0.01;
}

Light light_of(const Object& attribute, const Moment& moment) {
  const Properties& saved = attribute.properties;
  const glm::dvec3 color = moment.vector(attribute, "Color", 1);
  const double strength = moment.number(attribute, "Intensity", 100) / 100;
  // These lights have no physical unit, and some are a thousand times others.
  Light light{.color = {within(color.r, 0, 1), within(color.g, 0, 1), within(color.b, 0, 1)},
              .intensity = saved.number("CastLight", 1) != 0 ? within(strength, 0, 1) : 0};
  const double type = saved.number("LightType");
  if (type == 1) light.type = LightType::directional;
  if (type == 2) {
    const double outer = moment.number(attribute, "OuterAngle", saved.number("Cone angle", 45));
    const double inner = moment.number(attribute, "InnerAngle", saved.number("HotSpot"));
    light.type = LightType::spot;
    light.outer_cone_angle = within(glm::radians(outer) / 2, 1e-3, std::numbers::pi / 2);
    light.inner_cone_angle = within(glm::radians(inner) / 2, 0, 0.999 * light.outer_cone_angle);
  }
  return light;
}

Camera camera_of(const Object& attribute, const Moment& moment, const Document& document) {
  const Properties& saved = attribute.properties;
  const glm::dvec2 film(saved.number("FilmWidth", 0.816), saved.number("FilmHeight", 0.612));
  const double stated = saved.number("AspectWidth", saved.number("AspectW")) /
                        saved.number("AspectHeight", saved.number("AspectH"));
  const double aspect = within(std::isnormal(stated) ? stated : film.x / film.y, 1e-3, 1e3);
  const bool by_width = fits_width(saved.number("GateFit"), aspect, film.x / film.y);
  Camera camera{.aspect_ratio = static_cast<float>(aspect)};
  if (saved.number("CameraProjectionType") == 1) {
    // Blender gives the longer side in metres, and Autodesk's programs a thirtieth of one in units.
    const double zoom = moment.number(attribute, "OrthoZoom", 1);
    const double side = document.is_from_blender() ? zoom : 30 * zoom * metres_per_unit(document);
    const bool is_width = document.is_from_blender() ? aspect > 1 : by_width;
    camera.projection = Projection::orthographic;
    camera.height = within(is_width ? side / aspect : side, 1e-9, 1e12);
    return camera;
  }
  const auto tangent_of = [&](std::string_view name) {
    return std::tan(glm::radians(moment.number(attribute, name, 40)) / 2);
  };
  constexpr double millimetres_per_inch = 25.4;
  // By `ApertureMode`: both angles, the horizontal one, the vertical one, or the focal length.
  const std::array tangents{tangent_of("FieldOfViewY"), tangent_of("FieldOfView") / aspect,
                            tangent_of("FieldOfView"),
                            millimetres_per_inch * (by_width ? film.x / aspect : film.y) /
                                (2 * moment.number(attribute, "FocalLength", 35))};
  const auto mode = static_cast<size_t>(within(saved.number("ApertureMode", 2), 0, 3));
  camera.vertical_angle = within(2 * std::atan(tangents.at(mode)), 1e-4, 3.1);
  return camera;
}

glm::quat Aim::at(const Moment& moment) const {
  if (target_ != nullptr) {
    const Affine from_world = inverse(world_of(model_, moment));
    const glm::dvec3 forward = from_world * world_of(*target_, moment).translation;
    const glm::dvec3 up = glm::dmat3(from_world.linear) * up_;
    const auto is_usable = [](const glm::dvec3& one) {
      return glm::length(one) > 1e-12 && glm::length(one) < 1e18;
    };
    if (is_usable(forward) && is_usable(up)) return look_at(glm::dvec3(0), forward, up).orientation;
  }
  // A camera looks along its model's +X, and a light shines along -Y.
  const bool is_camera = find_attribute(model_.object, "Camera") != nullptr;
  return from_euler(is_camera ? glm::dvec3(0, -90, 0) : glm::dvec3(-90, 0, 0));
}

std::vector<const Model*> Aim::sources() const {
  std::vector<const Model*> models;
  if (target_ == nullptr) return models;
  for (const Model* start : {&model_, target_}) {
    for (const Model* one = start; one != nullptr; one = one->parent) models.push_back(one);
  }
  return models;
}

}  // namespace diorama::fbx

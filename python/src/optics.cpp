#include "properties.hpp"

namespace diorama::python {
namespace {

using namespace py::literals;

constexpr std::string_view light_types[] = {"directional", "point", "spot"};

void bind_light(py::module_& module, SceneClass& scenes) {
  auto type = add_row_class<Light>(
      module, "Light", "It shines down its node's -Z, in lux or candela. Angles are in radians.");
  FieldBinder<Handle<Light>, Light>(type)
      .add("name", &Light::name)
      .add("type", &Light::type, light_types)
      .add("color", &Light::color)
      .add("intensity", &Light::intensity)
      .add("range", &Light::range)
      .add("inner_cone_angle", &Light::inner_cone_angle)
      .add("outer_cone_angle", &Light::outer_cone_angle);
  add_row_list<Light>(scenes, "lights");
  scenes.def(
      "add_light",
      [](const ScenePointer& self, const std::string& kind, float intensity,
         const glm::vec3& color) {
        const Light light{"", static_cast<LightType>(choose(kind, light_types)), color, intensity};
        return Handle<Node>{self, self->write([&](Scene& scene) {
                              return scene.nodes.add({.light = scene.lights.add(light)});
                            })};
      },
      "type"_a, "intensity"_a, "color"_a = py::make_tuple(1, 1, 1),
      "In lux or candela. It shines down its node's -Z.");
}

void bind_camera(py::module_& module, SceneClass& scenes) {
  static constexpr std::string_view projections[] = {"perspective", "orthographic"};
  auto type = add_row_class<Camera>(
      module, "Camera", "A lens that looks down its node's -Z. Its angle is in radians.");
  FieldBinder<Handle<Camera>, Camera>(type)
      .add("name", &Camera::name)
      .add("projection", &Camera::projection, projections)
      .add("vertical_angle", &Camera::vertical_angle)
      .add("height", &Camera::height)
      .add("aspect_ratio", &Camera::aspect_ratio)
      .add("near", &Camera::near)
      .add("far", &Camera::far);
  add_row_list<Camera>(scenes, "cameras");
  scenes.def(
      "add_camera",
      [](const ScenePointer& self, const View& view, const std::string& name) {
        constexpr double rounding = 1e-9;
        if (glm::length(view.shift) + std::abs(view.pixel_aspect_ratio - 1) > rounding)
          throw Error(ErrorKind::unsupported,
                      "a scene's camera must be centred, with square pixels");
        Camera camera = view.camera;
        camera.name = name;
        return Handle<Node>{self, self->write([&](Scene& scene) {
                              return scene.nodes.add(
                                  {.name = name, .camera = scene.cameras.add(camera)},
                                  {view.position, view.orientation});
                            })};
      },
      "view"_a, "name"_a = "");
}

}  // namespace

void bind_optics(py::module_& module, SceneClass& scenes) {
  bind_light(module, scenes);
  bind_camera(module, scenes);
}

}  // namespace diorama::python

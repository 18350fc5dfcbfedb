#include <glm/trigonometric.hpp>

#include "bindings.hpp"

namespace diorama::python {
namespace {

using namespace py::literals;

py::tuple view_state(const View& view) {
  const glm::quat& turn = view.orientation;
  const Camera& lens = view.camera;
  return py::make_tuple(view.position, glm::vec4(turn.x, turn.y, turn.z, turn.w),
                        lens.projection == Projection::orthographic,
                        glm::vec4(lens.vertical_angle, lens.height, lens.near, lens.far),
                        view.shift, view.pixel_aspect_ratio);
}

View restore_view(const py::tuple& state) {
  const auto turn = state[1].cast<glm::vec4>();
  const auto lens = state[3].cast<glm::vec4>();
  return {state[0].cast<glm::dvec3>(),
          glm::quat(turn.w, turn),
          {.projection = state[2].cast<bool>() ? Projection::orthographic : Projection::perspective,
           .vertical_angle = lens.x,
           .height = lens.y,
           .near = lens.z,
           .far = lens.w},
          state[4].cast<glm::dvec2>(),
          state[5].cast<double>()};
}

void bind_view(py::module_& module) {
  py::class_<View>(module, "View",
                   "A camera. Its vertical angle is in degrees; a height makes it orthographic.")
      .def(py::init([](const glm::dvec3& eye, const glm::dvec3& target, const glm::dvec3& up,
                       float angle, std::optional<float> height) {
             return look_at(
                 eye, target, up,
                 {.projection = height ? Projection::orthographic : Projection::perspective,
                  .vertical_angle = glm::radians(angle),
                  .height = height.value_or(2)});
           }),
           "eye"_a, "target"_a, "up"_a = py::make_tuple(0, 1, 0), "angle"_a = 30,
           "height"_a = py::none())
      .def_static(
          "calibrated",
          [](const Numbers<double>& intrinsics, const Numbers<double>& pose, Size size,
             bool is_parallel) {
            return calibrated_view(
                to_matrix<3>(intrinsics, "intrinsics"), to_matrix<4>(pose, "world_from_camera"),
                {size.first, size.second},
                is_parallel ? Projection::orthographic : Projection::perspective);
          },
          "intrinsics"_a, "world_from_camera"_a, "size"_a, "orthographic"_a = false,
          "From OpenCV's matrices, for a picture of that size.")
      .def(
          "intrinsics",
          [](const View& self, Size size) {
            return to_array(calibrate(self, {size.first, size.second}).intrinsics);
          },
          "size"_a)
      .def_property_readonly(
          "world_from_camera",
          [](const View& self) { return to_array(calibrate(self, {1, 1}).world_from_camera); })
      .def_readonly("position", &View::position)
      .def(py::pickle(&view_state, &restore_view));
}

std::pair<std::vector<View>, Size> read_views(const std::filesystem::path& path,
                                              std::optional<Size> size) {
  CameraList list = read_cameras(
      path, size ? std::optional(glm::uvec2(size->first, size->second)) : std::nullopt);
  const glm::uvec2 first = list.entries.front().resolution;
  std::vector<View> views;
  views.reserve(list.entries.size());
  for (const CameraList::Entry& entry : list.entries) {
    if (entry.resolution != first)
      throw Error(ErrorKind::usage,
                  path.string() + ": its cameras differ in size; give one for all");
    views.push_back(entry.view);
  }
  if (std::ranges::any_of(list.entries, &CameraList::Entry::light_turn))
    list.warnings.push_back(path.string() + ": 'light_turn' is left out");
  for (const std::string& warning : list.warnings)
    py::module_::import("warnings").attr("warn")(warning);
  return {views, {first.x, first.y}};
}

}  // namespace

void bind_views(py::module_& module, SceneClass& scenes) {
  bind_view(module);
  module.def(
      "read_cameras", read_views, "path"_a, "size"_a = py::none(),
      "The views of a file that --cameras takes, and their size. They are scaled to a given one.");
  scenes.def(
      "views",
      [](const SharedScene& self, uint32_t count, double aspect_ratio,
         std::pair<double, double> elevations, uint32_t seed, float angle) {
        return self.read([&](const Scene& scene) {
          const Box box = bounds(scene);
          return spread_views(enclosing_sphere(scene, box.empty() ? glm::dvec3(0) : box.center()),
                              aspect_ratio,
                              {count,
                               glm::radians(elevations.first),
                               glm::radians(elevations.second),
                               seed,
                               {.vertical_angle = glm::radians(angle)}});
        });
      },
      "count"_a, "aspect_ratio"_a = 1.0, py::kw_only(), "elevations"_a = std::pair(-90, 90),
      "seed"_a = 0, "angle"_a = 30, "Views of all of it, spread evenly. Angles are in degrees.");
}

}  // namespace diorama::python

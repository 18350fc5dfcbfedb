#include "bindings.hpp"

namespace diorama::python {
namespace {

using namespace py::literals;

struct Result {
  Picture picture;
  Calibration calibration;

  template <class Number>
  py::array data(const auto& elements, size_t channels) const {
    if (elements.empty())
      throw Error(ErrorKind::usage, "the picture has no data; render with data=True");
    std::vector<size_t> shape{picture.data.height, picture.data.width};
    if (channels > 1) shape.push_back(channels);
    return view_of<Number>(elements, shape);
  }
};

std::string option_text(py::handle value) {
  if (py::isinstance<py::bool_>(value)) return value.cast<bool>() ? "true" : "false";
  if (py::isinstance<py::str>(value) || !py::isinstance<py::iterable>(value)) return py::str(value);
  std::string text;
  for (const py::handle number : value)
    text += (text.empty() ? "" : ",") + std::string(py::str(number));
  return text;
}

/// Lets threads take turns.
class SharedRenderer {
 public:
  SharedRenderer(const std::string& device, bool validate) : renderer_({device, validate}) {}

  std::string device() const { return renderer_.device().name; }

  Result render(const SharedScene& shared, std::pair<uint32_t, uint32_t> size,
                const std::optional<View>& view, const std::string& quality,
                const py::dict& options, const std::optional<py::array>& environment,
                const std::vector<FogVolume>& fog, bool with_data, bool is_linear) {
    Shot shot{.width = size.first,
              .height = size.second,
              .view = view,
              .environment = environment ? to_image(*environment) : Image(),
              .options = preset(static_cast<Quality>(choose(quality, quality_names))),
              .format = is_linear ? PixelFormat::rgba32f : PixelFormat::rgba8,
              .fog_volumes = fog,
              .with_data = with_data};
    for (const auto& [name, value] : options)
      set_option(shot.options, name.cast<std::string>(), option_text(value));
    return shared.read([&](const Scene& scene) {
      const std::scoped_lock lock(mutex_);
      // The renderer knows an environment by its storage, and would filter a copy again.
      if (shot.environment != environment_) environment_ = shot.environment;
      shot.environment = environment_;
      if (!view) shot.view = frame(scene, static_cast<double>(shot.width) / shot.height);
      return Result{renderer_.render(scene, shot),
                    calibrate(*shot.view, {shot.width, shot.height})};
    });
  }

 private:
  std::mutex mutex_;
  Renderer renderer_;
  Image environment_;
};

void bind_picture(py::module_& module) {
  py::class_<Result>(module, "Picture", "What a renderer drew. Its arrays are read-only.")
      .def_property_readonly(
          "color", [](const Result& self) { return to_array(self.picture.image); },
          "H x W x 4: sRGB bytes, or linear floats.")
      .def_property_readonly(
          "depth", [](const Result& self) { return self.data<float>(self.picture.data.depths, 1); },
          "Along the view's axis; 0 for nothing.")
      .def_property_readonly(
          "normals",
          [](const Result& self) { return self.data<float>(self.picture.data.normals, 3); },
          "In the world.")
      .def_property_readonly(
          "ids", [](const Result& self) { return self.data<uint32_t>(self.picture.data.ids, 1); },
          "Each pixel's Node.id; 0 for nothing.")
      .def_property_readonly(
          "intrinsics", [](const Result& self) { return to_array(self.calibration.intrinsics); },
          "OpenCV's camera matrix.")
      .def_property_readonly(
          "camera_from_world",
          [](const Result& self) { return to_array(self.calibration.camera_from_world); })
      .def_property_readonly("warnings", [](const Result& self) { return self.picture.warnings; })
      .def(
          "save",
          [](const Result& self, const std::filesystem::path& path) {
            write_image(self.picture.image, path);
          },
          "path"_a, py::call_guard<py::gil_scoped_release>(), "Writes .png, .jpg, .webp or .exr.")
      .def("_repr_png_", [](const Result& self) {
        const Bytes png = encode_image(self.picture.image, ImageFileType::png);
        return py::bytes(reinterpret_cast<const char*>(png.data()), png.size());
      });
}

void bind_fog(py::module_& module) {
  py::class_<FogVolume>(module, "FogVolume", "A box or a sphere of fog, for Renderer.render.")
      .def(py::init([](const glm::dvec3& center, const glm::vec3& reach, float density,
                       const std::string& shape, const glm::vec3& color, float softness) {
             constexpr std::string_view shapes[] = {"box", "sphere"};
             return FogVolume{static_cast<FogShape>(choose(shape, shapes)),
                              {.translation = center, .scale = reach},
                              density,
                              color,
                              softness};
           }),
           "center"_a, "reach"_a, "density"_a, py::kw_only(), "shape"_a = "box",
           "color"_a = py::make_tuple(1, 1, 1), "softness"_a = 0.0F);
}

}  // namespace

void bind_renderer(py::module_& module) {
  bind_fog(module);
  bind_picture(module);
  py::class_<SharedRenderer>(module, "Renderer",
                             "A Vulkan device. Keep it: it uploads only what changed.")
      .def(py::init([](const std::string& device, bool validate) {
             const py::gil_scoped_release released;
             return std::make_unique<SharedRenderer>(device, validate);
           }),
           "device"_a = "", "validate"_a = false)
      .def_property_readonly("device", &SharedRenderer::device)
      .def("render", &SharedRenderer::render, "scene"_a, py::kw_only(),
           "size"_a = std::pair(1280, 720), "view"_a = py::none(), "quality"_a = "standard",
           "options"_a = py::dict(), "environment"_a = py::none(), "fog"_a = py::list(),
           "data"_a = false, "linear"_a = false,
           "Without a view, it frames the scene. With data, it adds depth, normals and ids.");
  module.def(
      "options",
      [] {
        std::map<std::string_view, std::string_view> all;
        for (const OptionInfo& option : option_table()) all[option.name] = option.help;
        return all;
      },
      "What each option of Renderer.render means.");
}

}  // namespace diorama::python

#include "bindings.hpp"

namespace diorama::python {
namespace {

using namespace py::literals;

struct Result {
  Picture picture;
  Calibration calibration;

  py::array data(Label label) const {
    if (picture.data.ids.empty())
      throw Error(ErrorKind::usage, "the picture has no data; render with data=True");
    const auto [bytes, channels, are_floats] = label_array(picture.data, label);
    std::vector<size_t> shape{picture.data.height, picture.data.width};
    if (channels > 1) shape.push_back(channels);
    return are_floats ? view_of<float>(bytes, shape) : view_of<uint32_t>(bytes, shape);
  }
};

struct FoundSurface {
  Handle<Node> node;
  std::optional<Handle<Material>> material;
  glm::dvec3 position;
  glm::vec3 normal;
};

std::string option_text(py::handle value) {
  if (py::isinstance<py::bool_>(value)) return value.cast<bool>() ? "true" : "false";
  if (py::isinstance<py::str>(value) || !py::isinstance<py::iterable>(value)) return py::str(value);
  std::string text;
  for (const py::handle number : value)
    text += (text.empty() ? "" : ",") + std::string(py::str(number));
  return text;
}

using Planes = std::vector<std::pair<glm::dvec3, glm::dvec3>>;

/// What drawing and picking share.
void arrange(Shot& shot, const ScenePointer& scene, const py::dict& options, const Planes& sections,
             const std::vector<Handle<Node>>& isolated) {
  for (const auto& [name, value] : options)
    set_option(shot.options, name.cast<std::string>(), option_text(value));
  for (const auto& [point, normal] : sections) shot.sections.push_back({point, normal});
  for (const Handle<Node>& node : isolated) shot.isolated.nodes.push_back(node.in(scene));
}

/// Lets threads take turns.
class SharedRenderer {
 public:
  SharedRenderer(const std::string& device, bool validate) : renderer_({device, validate}) {}

  std::string device() const { return renderer_.device().name; }

  Result render(const ScenePointer& shared, Size size, const std::optional<View>& view,
                const std::string& quality, const py::dict& options,
                const std::optional<py::array>& environment, const std::vector<FogVolume>& fog,
                bool with_data, bool is_linear, const std::vector<std::string>& labels,
                const std::optional<View>& earlier_view, const Planes& sections,
                const std::vector<Handle<Node>>& isolated) {
    Shot shot{.width = size.first,
              .height = size.second,
              .view = view,
              .environment = environment ? to_image(*environment) : Image(),
              .options = preset(static_cast<Quality>(choose(quality, quality_names))),
              .format = is_linear ? PixelFormat::rgba32f : PixelFormat::rgba8,
              .fog_volumes = fog,
              .with_data = with_data};
    for (const std::string& name : labels)
      shot.labels.push_back(static_cast<Label>(choose(name, label_names)));
    if (earlier_view) shot.earlier_view = {*earlier_view, {shot.width, shot.height}};
    arrange(shot, shared, options, sections, isolated);
    return shared->read([&](const Scene& scene) {
      const std::scoped_lock lock(mutex_);
      // The renderer knows an environment by its storage, and would filter a copy again.
      if (shot.environment != environment_) environment_ = shot.environment;
      shot.environment = environment_;
      shot.view = diorama::view_of(scene, shot);
      return Result{renderer_.render(scene, shot),
                    calibrate(*shot.view, {shot.width, shot.height})};
    });
  }

  std::optional<FoundSurface> pick(const ScenePointer& shared, glm::vec2 pixel, Size size,
                                   const std::optional<View>& view, const py::dict& options,
                                   const Planes& sections,
                                   const std::vector<Handle<Node>>& isolated) {
    Shot shot{size.first, size.second, view};
    arrange(shot, shared, options, sections, isolated);
    const std::optional<Hit> hit = shared->read([&](const Scene& scene) {
      const std::scoped_lock lock(mutex_);
      shot.environment = environment_;
      return renderer_.pick(scene, shot, pixel + 0.5F);
    });
    if (!hit) return std::nullopt;
    return FoundSurface{
        {shared, hit->node}, handle_if(shared, hit->material), hit->position, hit->normal};
  }

 private:
  std::mutex mutex_;
  Renderer renderer_;
  Image environment_;
};

void bind_picture(py::module_& module) {
  constexpr std::array<const char*, label_names.size()> meanings{
      "Along the view's axis; 0 for nothing.",
      "In the world.",
      "Each pixel's Node.id; 0 for nothing.",
      "Linear.",
      "H x W x 2.",
      "In the world.",
      "Each pixel's Material.id; 0 for none.",
      "In pixels, back to the last picture."};
  py::class_<Result> type(module, "Picture", "What a renderer drew. Its arrays are read-only.");
  for (size_t i = 0; i < label_names.size(); ++i) {
    type.def_property_readonly(
        std::string(label_names.at(i)).c_str(),
        [i](const Result& self) { return self.data(static_cast<Label>(i)); }, meanings.at(i));
  }
  type.def_property_readonly(
          "color", [](const Result& self) { return to_array(self.picture.image); },
          "H x W x 4: sRGB bytes, or linear floats.")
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
  py::class_<FoundSurface>(module, "Hit", "A surface in a picture, in the world's space.")
      .def_readonly("node", &FoundSurface::node)
      .def_readonly("material", &FoundSurface::material)
      .def_readonly("position", &FoundSurface::position)
      .def_readonly("normal", &FoundSurface::normal);
  py::class_<SharedRenderer>(module, "Renderer", "A device. Keep it: it uploads only what changed.")
      .def(py::init([](const std::string& device, bool validate) {
             const py::gil_scoped_release released;
             return std::make_unique<SharedRenderer>(device, validate);
           }),
           "device"_a = "", "validate"_a = false)
      .def_property_readonly("device", &SharedRenderer::device)
      .def("render", &SharedRenderer::render, "scene"_a.none(false), py::kw_only(),
           "size"_a = std::pair(1280, 720), "view"_a = py::none(), "quality"_a = "standard",
           "options"_a = py::dict(), "environment"_a = py::none(), "fog"_a = py::list(),
           "data"_a = false, "linear"_a = false, "labels"_a = py::tuple(),
           "earlier_view"_a = py::none(), "sections"_a = py::tuple(), "isolated"_a = py::tuple(),
           "Without a view, it frames the scene. With data, it adds depth, normals and ids, and "
           "labels names more of a Picture's arrays.")
      .def("pick", &SharedRenderer::pick, "scene"_a.none(false), "pixel"_a, py::kw_only(),
           "size"_a = std::pair(1280, 720), "view"_a = py::none(), "options"_a = py::dict(),
           "sections"_a = py::tuple(), "isolated"_a = py::tuple(),
           "The surface at a column and a row, or within four pixels; or None.");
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

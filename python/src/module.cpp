#include <fmt/format.h>
#include <pthread.h>

#include "bindings.hpp"
#include "diorama/threads.hpp"

namespace diorama::python {
namespace {

template <class Number>
Bytes to_rgba(const py::array& array, Number opaque) {
  const auto source = Numbers<Number>(array);
  const auto channels = static_cast<size_t>(array.shape(2));
  const Number* numbers = source.data();
  std::vector<Number> pixels(4 * array.shape(0) * array.shape(1), opaque);
  for (size_t i = 0; i < pixels.size() / 4; ++i)
    std::copy_n(numbers + channels * i, channels, &pixels[4 * i]);
  const SharedArray<Number> shared(std::move(pixels));
  return {shared.owner(), std::as_bytes(shared.span())};
}

void bind_error(py::module_& module) {
  constexpr static std::array kind_names{"bad_input",   "io",          "out_of_memory",
                                         "device_lost", "unsupported", "usage"};
  // Never released, since the translator may run until the interpreter ends.
  static const py::handle type =
      py::exception<Error>(module, "Error", PyExc_RuntimeError).release();
  type.attr("kind") = kind_names[0];
  // NOLINTNEXTLINE(performance-unnecessary-value-param): pybind11 fixes the signature.
  py::register_exception_translator([](std::exception_ptr thrown) {
    try {
      if (thrown) std::rethrow_exception(thrown);
    } catch (const Error& error) {
      const py::object raised = type(py::bytes(error.what()).attr("decode")("utf-8", "replace"));
      raised.attr("kind") = kind_names.at(static_cast<size_t>(error.kind()));
      PyErr_SetObject(type.ptr(), raised.ptr());
    }
  });
}

}  // namespace

std::shared_mutex& fork_gate() {
  static std::shared_mutex gate;
  // In the child, the thread that locked it has another id, and so cannot unlock it.
  [[maybe_unused]] static const int once =
      pthread_atfork([] { gate.lock(); }, [] { gate.unlock(); }, [] { std::construct_at(&gate); });
  return gate;
}

py::array to_array(const Affine& affine) {
  glm::dmat4 matrix(affine.linear);
  matrix[3] = {affine.translation, 1};
  return to_array(matrix);
}

py::array to_array(const Image& image) {
  const std::vector<size_t> shape{image.height, image.width, 4};
  return image.format == PixelFormat::rgba32f ? view_of<float>(image.pixels, shape)
                                              : view_of<uint8_t>(image.pixels, shape);
}

Image to_image(const py::array& array) {
  const bool has_floats = array.dtype().kind() == 'f';
  if (array.ndim() != 3 || array.size() == 0 || (array.shape(2) != 3 && array.shape(2) != 4) ||
      (!has_floats && !py::isinstance<py::array_t<uint8_t>>(array))) {
    throw py::value_error("an image must be H x W x 3 or H x W x 4, of uint8 or floats");
  }
  return {static_cast<uint32_t>(array.shape(1)), static_cast<uint32_t>(array.shape(0)),
          has_floats ? PixelFormat::rgba32f : PixelFormat::rgba8,
          has_floats ? to_rgba<float>(array, 1) : to_rgba<uint8_t>(array, 255)};
}

size_t choose(const std::string& name, std::span<const std::string_view> choices) {
  const auto found = std::ranges::find(choices, name);
  if (found == choices.end())
    throw py::value_error(
        fmt::format("expected one of {}, not '{}'", fmt::join(choices, ", "), name));
  return found - choices.begin();
}

PYBIND11_MODULE(_native, module) {
  module.attr("__version__") = version();
  bind_error(module);
  SceneClass scenes(module, "Scene", "Nodes, meshes, materials and clips, in metres with +Y up.");
  bind_views(module, scenes);
  bind_materials(module, scenes);
  bind_optics(module, scenes);
  bind_meshes(module, scenes);
  bind_nodes(module, scenes);
  bind_scene(module, scenes);
  bind_pickling(scenes);
  bind_renderer(module);
  module.def("thread_count", thread_count, "How many threads Diorama works on.");
  module.def("set_thread_limit", set_thread_limit, py::arg("threads"),
             "For the whole process; 0 lifts the limit.");
  module.def("is_model_file_name", is_model_file_name, py::arg("path"),
             "Whether its extension is a model's.");
  module.def(
      "read_image",
      [](const std::filesystem::path& path) {
        std::optional<py::gil_scoped_release> released(std::in_place);
        const Image image = read_image(path);
        released.reset();
        return to_array(image);
      },
      py::arg("path"), "H x W x 4: sRGB bytes, or linear floats from HDR and EXR.");
}

}  // namespace diorama::python

#include "calls.hpp"

using namespace diorama;
using c::given;

namespace {

const char* warning_at(const std::vector<std::string>& warnings, size_t index) {
  return index < warnings.size() ? warnings[index].c_str() : nullptr;
}

}  // namespace

diorama_status diorama_scene_load(const char* path, const diorama_settings* settings,
                                  diorama_scene** result) {
  return c::create(result,
                   [&] { return load_scene(given(path, "path"), c::or_defaults(settings).load); });
}

diorama_status diorama_scene_decode(const void* bytes, size_t size, const char* name,
                                    const diorama_settings* settings, diorama_scene** result) {
  return c::create(result, [&] {
    const LoadOptions& options = c::or_defaults(settings).load;
    return decode_scene({static_cast<const std::byte*>(given(bytes, "bytes")), size},
                        name != nullptr ? name : options.asset_root / "memory", options);
  });
}

diorama_status diorama_scene_bounds(const diorama_scene* scene, double low[3], double high[3]) {
  return c::attempt([&] {
    Box box = bounds(*given(scene, "scene"));
    if (box.empty()) box.include(glm::dvec3(0));
    given(high, "high");
    std::copy_n(&box.min[0], 3, given(low, "low"));
    std::copy_n(&box.max[0], 3, high);
  });
}

diorama_status diorama_renderer_create(const diorama_settings* settings,
                                       diorama_renderer** result) {
  return c::create(result, [&] { return Renderer(c::or_defaults(settings).device); });
}

diorama_status diorama_render(diorama_renderer* renderer, const diorama_scene* scene,
                              const diorama_settings* settings, diorama_picture** result) {
  return c::create(result, [&] {
    return given(renderer, "renderer")->draw(*given(scene, "scene"), c::or_defaults(settings).shot);
  });
}

uint32_t diorama_picture_width(const diorama_picture* picture) {
  return picture != nullptr ? picture->image.width : 0;
}

uint32_t diorama_picture_height(const diorama_picture* picture) {
  return picture != nullptr ? picture->image.height : 0;
}

diorama_status diorama_picture_pixels(const diorama_picture* picture, const char* name,
                                      const void** result, uint32_t* channels, diorama_type* type) {
  return c::attempt([&] {
    *given(result, "result") = nullptr;
    const Image& image = given(picture, "picture")->image;
    const bool is_color = std::string_view(given(name, "name")) == "color";
    const LabelArray array = is_color
                                 ? LabelArray{image.pixels, 4, image.format == PixelFormat::rgba32f}
                                 : label_array(picture->data, c::label_called(name));
    const diorama_type whole = is_color ? DIORAMA_UINT8 : DIORAMA_UINT32;
    *result = array.bytes.data();
    if (channels != nullptr) *channels = array.channels;
    if (type != nullptr) *type = array.are_floats ? DIORAMA_FLOAT : whole;
  });
}

diorama_status diorama_picture_save(const diorama_picture* picture, const char* name,
                                    const char* path) {
  return c::attempt([&] {
    given(picture, "picture");
    given(path, "path");
    if (std::string_view(given(name, "name")) == "color") return write_image(picture->image, path);
    write_label(picture->data, c::label_called(name), path);
  });
}

const char* diorama_scene_warning(const diorama_scene* scene, size_t index) {
  return scene != nullptr ? warning_at(scene->source.warnings, index) : nullptr;
}

const char* diorama_picture_warning(const diorama_picture* picture, size_t index) {
  return picture != nullptr ? warning_at(picture->warnings, index) : nullptr;
}

void diorama_scene_destroy(diorama_scene* scene) { delete scene; }
void diorama_renderer_destroy(diorama_renderer* renderer) { delete renderer; }
void diorama_picture_destroy(diorama_picture* picture) { delete picture; }

#include <charconv>

#include <absl/strings/numbers.h>
#include <absl/strings/str_split.h>
#include <glm/gtc/type_ptr.hpp>

#include "calls.hpp"

namespace diorama::c {
namespace {

/// One setting, as it was given.
struct Setting {
  std::string name;
  std::string value;

  [[noreturn]] void refuse(const std::string& expected) const {
    throw Error(ErrorKind::usage, name + ": expected " + expected + ", not '" + value + "'");
  }

  template <class Number>
  Number positive() const {
    Number number{};
    const auto [rest, error] = std::from_chars(value.data(), value.data() + value.size(), number);
    if (error != std::errc() || *rest != '\0' || !(number > 0)) refuse("a positive number");
    return number;
  }

  bool is_true() const {
    if (value != "true" && value != "false") refuse("true or false");
    return value == "true";
  }

  Quality quality() const {
    const auto* const found = std::ranges::find(quality_names, value);
    if (found == quality_names.end()) refuse("preview, standard, high or traced");
    return static_cast<Quality>(found - quality_names.begin());
  }

  std::vector<Section> sections() const {
    std::vector<double> numbers;
    for (const auto word : absl::StrSplit(value, absl::ByAnyChar(", "), absl::SkipEmpty())) {
      if (!absl::SimpleAtod(word, &numbers.emplace_back())) refuse("numbers");
    }
    if (numbers.size() % 6 != 0) refuse("X,Y,Z,NX,NY,NZ for each plane");
    std::vector<Section> all(numbers.size() / 6);
    for (size_t i = 0; i < all.size(); ++i)
      all[i] = {glm::make_vec3(&numbers[6 * i]), glm::make_vec3(&numbers[6 * i + 3])};
    return all;
  }

  std::vector<Label> labels() const {
    const std::vector<std::string> names =
        absl::StrSplit(value, absl::ByAnyChar(", "), absl::SkipEmpty());
    std::vector<Label> all(names.size());
    std::ranges::transform(names, all.begin(), label_called);
    return all;
  }
};

void apply(const Setting& setting, diorama_settings& settings) {
  const auto& [name, value] = setting;
  auto& [load, device, shot] = settings;
  if (name == "asset_root") {
    load.asset_root = value;
  } else if (name == "archive_entry") {
    load.archive_entry = value;
  } else if (name == "tessellation") {
    load.tessellation = setting.positive<double>();
  } else if (name == "usual_up") {
    load.usual_up = setting.is_true();
  } else if (name == "device") {
    device.device = value;
  } else if (name == "quality") {
    shot.options = with_quality(shot.options, setting.quality());
  } else if (name == "width") {
    shot.width = setting.positive<uint32_t>();
  } else if (name == "height") {
    shot.height = setting.positive<uint32_t>();
  } else if (name == "hdri_file") {
    shot.environment = value.empty() ? Image() : read_image(value);
  } else if (name == "linear") {
    shot.format = setting.is_true() ? PixelFormat::rgba32f : PixelFormat::rgba8;
  } else if (name == "labels") {
    shot.labels = setting.labels();
  } else if (name == "sections") {
    shot.sections = setting.sections();
  } else {
    set_option(shot.options, name, value);
  }
}

}  // namespace
}  // namespace diorama::c

using namespace diorama;
using c::given;

diorama_status diorama_settings_create(diorama_settings** result) {
  return c::create(result, [] { return diorama_settings(); });
}

diorama_status diorama_settings_set(diorama_settings* settings, const char* name,
                                    const char* value) {
  return c::attempt([&] {
    c::apply({given(name, "name"), given(value, "value")}, *given(settings, "settings"));
  });
}

diorama_status diorama_settings_look_at(diorama_settings* settings, const double eye[3],
                                        const double target[3], const double up[3], double angle) {
  return c::attempt([&] {
    given(settings, "settings")->shot.view =
        look_at(glm::make_vec3(given(eye, "eye")), glm::make_vec3(given(target, "target")),
                glm::make_vec3(given(up, "up")),
                {.vertical_angle = static_cast<float>(glm::radians(angle))});
  });
}

diorama_status diorama_settings_calibrate(diorama_settings* settings, const double intrinsics[9],
                                          const double world_from_camera[16]) {
  return c::attempt([&] {
    Shot& shot = given(settings, "settings")->shot;
    shot.view = calibrated_view(
        glm::transpose(glm::make_mat3(given(intrinsics, "intrinsics"))),
        glm::transpose(glm::make_mat4(given(world_from_camera, "world_from_camera"))),
        {shot.width, shot.height});
  });
}

void diorama_settings_destroy(diorama_settings* settings) { delete settings; }

#include "formats/obj/mtl.hpp"

#include <algorithm>

#include <absl/strings/ascii.h>

#include "base/bytes.hpp"
#include "formats/classic/text_scanner.hpp"
#include "formats/encoding.hpp"

namespace diorama::obj {
namespace {

const std::map<std::string_view, ClassicMap ClassicMaterial::*> map_keywords = {
    {"bump", &ClassicMaterial::bump_map},        {"map_ao", &ClassicMaterial::occlusion_map},
    {"map_bump", &ClassicMaterial::bump_map},    {"map_d", &ClassicMaterial::opacity_map},
    {"map_kd", &ClassicMaterial::diffuse_map},   {"map_ke", &ClassicMaterial::emissive_map},
    {"map_kn", &ClassicMaterial::normal_map},    {"map_normal", &ClassicMaterial::normal_map},
    {"map_ns", &ClassicMaterial::gloss_map},     {"map_pm", &ClassicMaterial::metallic_map},
    {"map_pr", &ClassicMaterial::roughness_map}, {"norm", &ClassicMaterial::normal_map}};

const std::map<std::string_view, float ClassicMaterial::*> number_keywords = {
    {"ns", &ClassicMaterial::shininess},
    {"pm", &ClassicMaterial::metallic},
    {"pr", &ClassicMaterial::roughness}};

/// Takes as many numbers as follow, up to three, and leaves `values` alone beyond them.
void read_numbers(TextScanner& line, glm::vec3& values) {
  for (int i = 0; i < 3; ++i) {
    TextScanner ahead = line;
    const std::optional<double> number = parse_number(ahead.word());
    if (!number) return;
    values[i] = static_cast<float>(*number);
    line = ahead;
  }
}

/// One number stands for grey.
glm::vec3 read_color(TextScanner& line) {
  glm::vec3 color(static_cast<float>(line.number(TextScanner(line).word())));
  read_numbers(line, color);
  return color;
}

/// Options, and then a file name that may hold blanks.
ClassicMap read_map(TextScanner& line, float& bump_scale) {
  constexpr std::string_view with_one_word[] = {"-blendu",  "-blendv", "-boost", "-cc",
                                                "-imfchan", "-texres", "-type",  "-colorspace"};
  ClassicMap map;
  glm::vec3 scale(1);
  glm::vec3 offset(0);
  for (TextScanner ahead = line;; line = ahead) {
    const std::string_view option = ahead.word();
    glm::vec3 ignored(0);
    if (option == "-s" || option == "-o" || option == "-t" || option == "-mm") {
      read_numbers(ahead, option == "-s" ? scale : (option == "-o" ? offset : ignored));
    } else if (option == "-bm") {
      bump_scale = static_cast<float>(ahead.number(ahead.word()));
    } else if (option == "-clamp") {
      Sampler& sampler = map.placement.sampler;
      sampler.wrap_u = sampler.wrap_v = ahead.word() == "on" ? Wrap::clamp_to_edge : Wrap::repeat;
    } else if (std::ranges::count(with_one_word, option) > 0) {
      ahead.word();
    } else {
      break;
    }
  }
  map.file = line.rest();
  map.placement.transform = flipped_transform(scale, offset);
  return map;
}

/// Also of the maps that glTF's materials have no place for.
bool names_a_map(std::string_view keyword) {
  return keyword.starts_with("map_") || map_keywords.contains(keyword) || keyword == "disp" ||
         keyword == "decal" || keyword == "refl";
}

class MtlReader {
 public:
  MtlReader(const std::filesystem::path& path, bool is_from_blender)
      : path_(path), is_from_blender_(is_from_blender) {}

  void start(ClassicMaterial& material) {
    material_ = &material;
    has_dissolve_ = false;
  }

  void read(const std::string& keyword, TextScanner& line) {
    if (material_ == nullptr) return;
    const auto number = [&] { return static_cast<float>(line.number(line.word())); };
    if (const auto map = map_keywords.find(keyword); map != map_keywords.end()) {
      read_map_into(map->second, line);
    } else if (keyword == "map_refl" && is_from_blender_) {
      read_map_into(&ClassicMaterial::metallic_map, line);
    } else if (const auto field = number_keywords.find(keyword); field != number_keywords.end()) {
      material_->*field->second = number();
    } else if (keyword == "kd") {
      material_->diffuse = read_color(line);
    } else if (keyword == "ke") {
      material_->emissive = read_color(line);
    } else if (keyword == "ks") {
      material_->specular = glm::length(read_color(line));
    } else if (keyword == "d") {
      if (TextScanner(line).word() == "-halo") line.word();
      material_->opacity = number();
      has_dissolve_ = true;
    } else if (keyword == "tr" && !has_dissolve_) {
      // Some programs mean opacity by it, and nobody means a wholly invisible material.
      const float transparency = number();
      material_->opacity = transparency < 1 ? 1 - transparency : 1;
    }
  }

 private:
  void read_map_into(ClassicMap ClassicMaterial::* field, TextScanner& line) {
    // Blender writes its roughness and metalness maps under the names of older things.
    if (is_from_blender_ && field == &ClassicMaterial::gloss_map)
      field = &ClassicMaterial::roughness_map;
    material_->*field = read_map(line, material_->bump_scale);
    (material_->*field).named_in = path_;
  }

  const std::filesystem::path& path_;
  bool is_from_blender_;
  ClassicMaterial* material_ = nullptr;
  bool has_dissolve_ = false;
};

}  // namespace

void read_mtl(const Bytes& file, const std::filesystem::path& path, LoadContext& context,
              Library& library) {
  const Bytes text = narrow_text(file);
  MtlReader reader(path, as_text(text).starts_with("# Blender"));
  for (TextScanner line(as_text(text)); line.next_line();) {
    const std::string keyword = absl::AsciiStrToLower(std::string(line.word()));
    if (keyword == "newmtl") {
      context.budget.allocate(sizeof(ClassicMaterial));
      const std::string name = utf8_or_western(line.rest());
      reader.start(library[name] = {.name = name});
      continue;
    }
    try {
      if (TextScanner map = line; names_a_map(keyword)) {
        float ignored = 0;
        context.mention(read_map(map, ignored).file, path);
      }
      reader.read(keyword, line);
    } catch (const Error& error) {
      context.warnings.add("{}: {}; ignoring it", path.filename().string(), error.what());
    }
  }
}

}  // namespace diorama::obj

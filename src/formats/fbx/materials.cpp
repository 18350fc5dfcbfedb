#include "formats/fbx/materials.hpp"

#include <absl/strings/ascii.h>
#include <absl/strings/strip.h>

#include "formats/fbx/layers.hpp"

namespace diorama::fbx {
namespace {

using Names = std::initializer_list<std::string_view>;

/// Shaders call one thing "Maya|baseColor", "3dsMax|Parameters|base_color" and so on. This gives
/// "basecolor" for all, and nothing for a property of FBX's own.
std::string shader_term(std::string_view property) {
  const size_t bar = property.rfind('|');
  if (bar == std::string_view::npos) return {};
  std::string term = absl::AsciiStrToLower(std::string(property.substr(bar + 1)));
  std::erase(term, '_');
  return term;
}

float mean_of(const glm::dvec3& color) {
  return static_cast<float>(color.r + color.g + color.b) / 3;
}

/// Converts one material. Most have Phong's terms, and some have those of a physical shader too.
class MaterialConverter {
 public:
  MaterialConverter(const Properties& properties,
                    const std::map<std::string_view, const Object*>& textures,
                    TextureReader& reader)
      : properties_(properties), reader_(reader) {
    for (const Properties::Entry& entry : properties.own())
      terms_.try_emplace(shader_term(entry.name), entry.numbers);
    for (const auto& [property, texture] : textures) {
      const std::string term = shader_term(property);
      const std::string bare(absl::StripSuffix(absl::StripPrefix(term, "tex"), "map"));
      const bool is_on = number({bare + "mapon", "use" + bare + "map"}, 1) != 0;
      if (is_on) textures_.try_emplace(term.empty() ? std::string(property) : bare, texture);
    }
  }

  ClassicMaterial convert(bool is_from_blender) {
    ClassicMaterial material{.texture_replaces_color = true};
    material.diffuse_map = map({"basecolor", "color", "DiffuseColor"});
    material.bump_map =
        map({"normalcamera", "normal", "norm", "geometrynormal", "bump", "NormalMap", "Bump"});
    material.emissive_map =
        map({"emissioncolor", "emitcolor", "emissive", "emission", "EmissiveColor"});
    material.occlusion_map = map({"ao", "ambientocclusion"});
    material.opacity_map = map({"opacity", "cutout", "alpha", "geometryopacity", "TransparentColor",
                                "TransparencyFactor"});
    if (terms_.contains("basecolor")) {
      convert_physical(material);
    } else {
      convert_phong(material);
      if (is_from_blender) convert_blender_terms(material);
    }
    // Exporters disagree on whether 0 is solid or clear, and nobody means an invisible material.
    if (material.opacity <= 0 || !material.opacity_map.file.empty()) material.opacity = 1;
    return material;
  }

  const UvSets& uv_sets() const { return uv_sets_; }

 private:
  // These three take the first of `names` that the material has.

  glm::vec3 color(Names names, double fallback) const {
    for (const std::string_view name : names) {
      if (const auto found = terms_.find(name); found != terms_.end()) return found->second;
    }
    return glm::dvec3(fallback);
  }

  float number(Names names, double fallback) const { return mean_of(color(names, fallback)); }

  ClassicMap map(Names names) {
    for (const std::string_view name : names) {
      if (const auto found = textures_.find(name); found != textures_.end())
        return reader_.read(*found->second, uv_sets_, uv_sets_used_);
    }
    return {};
  }

  /// Older files have only the product, under the bare name.
  glm::dvec3 phong_color(const std::string& name, double fallback) const {
    if (properties_.find(name + "Color") == nullptr) return properties_.vector(name, fallback);
    return properties_.vector(name + "Color") * properties_.number(name + "Factor", 1);
  }

  void convert_phong(ClassicMaterial& material) {
    material.diffuse = phong_color("Diffuse", 0.8);
    material.emissive = material.emissive_map.file.empty()
                            ? phong_color("Emissive", 0)
                            : glm::dvec3(properties_.number("EmissiveFactor", 1));
    material.specular = mean_of(phong_color("Specular", -1));
    material.shininess = static_cast<float>(
        properties_.number("ShininessExponent", properties_.number("Shininess", -1)));
    material.gloss_map = map({"ShininessExponent"});
    material.bump_scale = static_cast<float>(properties_.number("BumpFactor", 1));
    if (material.bump_scale == 0) material.bump_scale = 1;
    // 3ds Max gives the factor alone, so the black colour of a template must not count.
    const Properties::Entry* const opacity = properties_.find_own("Opacity");
    const Properties::Entry* const tint = properties_.find_own("TransparentColor");
    material.opacity = opacity != nullptr
                           ? mean_of(opacity->numbers)
                           : 1 - mean_of(properties_.vector("TransparencyFactor") *
                                         (tint != nullptr ? tint->numbers : glm::dvec3(1)));
  }

  /// Blender keeps its roughness and metalness in Phong's terms.
  void convert_blender_terms(ClassicMaterial& material) {
    if (material.shininess >= 0)
      material.roughness = std::max(1 - std::sqrt(material.shininess) / 10, 0.0F);
    std::swap(material.roughness_map, material.gloss_map);
    material.metallic = static_cast<float>(properties_.number("ReflectionFactor"));
    material.metallic_map = map({"ReflectionFactor"});
  }

  /// Arnold, Standard Surface, OpenPBR, Stingray, and 3ds Max's Physical, PBR and glTF materials.
  void convert_physical(ClassicMaterial& material) {
    material.diffuse = color({"basecolor"}, 1) * number({"base", "baseweight"}, 1);
    material.metallic = number({"metalness", "metallic", "basemetalness"}, 0);
    material.metallic_map = map({"metalness", "metallic", "basemetalness"});
    const bool is_gloss = number({"roughnessinv", "useglossiness"}, 0) == 1;
    const float roughness = number({"specularroughness", "roughness", "glossiness"}, 0.5);
    material.roughness = std::max(is_gloss ? 1 - roughness : roughness, 0.0F);
    (is_gloss ? material.gloss_map : material.roughness_map) =
        map({"specularroughness", "roughness", "glossiness"});
    material.emissive =
        number({"emission", "emissionweight", "emissiveintensity"}, 1) *
        (material.emissive_map.file.empty() ? color({"emissioncolor", "emitcolor", "emissive"}, 0)
                                            : glm::vec3(1));
    // Maya's OpenPBR has a white emission that only its luminance turns off.
    if (number({"emissionluminance"}, 1) == 0) material.emissive = glm::vec3(0);
    material.opacity = number({"opacity", "geometryopacity"}, 1);
    if (number({"useopacitymap"}, 0) != 0 && material.opacity_map.file.empty())
      material.opacity_map = material.diffuse_map;
    material.unlit = number({"unlit"}, 0) != 0;
    convert_further_lobes(material);
  }

  void convert_further_lobes(ClassicMaterial& material) const {
    material.ior = number({"specularior", "transior", "indexofrefraction"}, 1.5);
    material.transmission = number({"enabletransmission"}, 1) *
                            number({"transmission", "transparency", "transmissionweight"}, 0);
    // In glTF's model, the base colour tints transmitted light too.
    material.diffuse =
        glm::mix(material.diffuse, color({"transmissioncolor", "transcolor", "basecolor"}, 1),
                 std::clamp(material.transmission, 0.0F, 1.0F));
    material.clearcoat =
        number({"enableclearcoat"}, 1) * number({"coat", "coating", "coatweight", "clearcoat"}, 0);
    material.clearcoat_roughness = number({"coatroughness", "clearcoatroughness"}, 0);
    material.sheen =
        number({"sheen", "fuzzweight", "enablesheen"}, 0) * color({"sheencolor", "fuzzcolor"}, 1);
    material.sheen_roughness = number({"sheenroughness", "fuzzroughness"}, 0.3);
  }

  const Properties& properties_;
  TextureReader& reader_;
  std::map<std::string, glm::dvec3, std::less<>> terms_;
  std::map<std::string, const Object*, std::less<>> textures_;  // By term, or else by property.
  UvSets uv_sets_;
  size_t uv_sets_used_ = 0;
};

/// In version 6, textures may be attached to a model, with layers that choose one for each polygon.
/// Each material slot takes those of its first polygon.
std::vector<std::map<std::string_view, const Object*>> textures_of_polygons(const Object& model,
                                                                            const Record& mesh,
                                                                            size_t slot_count,
                                                                            Budget& budget) {
  constexpr std::pair<std::string_view, std::string_view> layers[] = {
      {"LayerElementTexture", "DiffuseColor"},
      {"LayerElementEmissive_Textures", "EmissiveColor"},
      {"LayerElementTransparentTextures", "TransparentColor"},
      {"LayerElementShininessTextures", "ShininessExponent"},
      {"LayerElementNormalMapTextures", "NormalMap"},
      {"LayerElementBumpTextures", "Bump"}};
  std::vector<std::map<std::string_view, const Object*>> by_slot(slot_count);
  const std::vector<const Object*> textures = model.attached("Texture");
  if (textures.empty()) return by_slot;
  const auto slots = read_numbers<int32_t>(mesh["LayerElementMaterial"]["Materials"], budget);
  std::map<int32_t, uint32_t> first_polygons;
  for (uint32_t polygon = 0; polygon < slots.size(); ++polygon)
    first_polygons.try_emplace(slots[polygon], polygon);
  for (const auto& [name, property] : layers) {
    const SlotLayer choices(mesh[name], "TextureId", {}, budget);
    for (size_t slot = 0; slot < slot_count; ++slot) {
      const uint32_t polygon = first_polygons[static_cast<int32_t>(slot)];
      const auto choice =
          static_cast<size_t>(choices.at({.polygon = polygon}, SlotLayer::Element(-1)).x);
      if (choice < textures.size()) by_slot[slot][property] = textures[choice];
    }
  }
  return by_slot;
}

}  // namespace

std::vector<size_t> MaterialList::slots_of(const Object& model, const Object& geometry) {
  std::vector<const Object*> materials = model.attached("Material");
  if (materials.empty()) materials.push_back(nullptr);
  const std::vector<Textures> from_mesh =
      textures_of_polygons(model, geometry.record, materials.size(), document_.context.budget);
  std::vector<size_t> numbers(materials.size());
  for (size_t slot = 0; slot < materials.size(); ++slot)
    numbers[slot] = number_of(materials[slot], from_mesh[slot]);
  return numbers;
}

size_t MaterialList::number_of(const Object* material, const Textures& from_mesh) {
  if (material == nullptr && from_mesh.empty()) return none;
  const auto [found, is_new] = numbers_.try_emplace({material, from_mesh}, materials_.size());
  if (!is_new) return found->second;
  static const Record no_record;
  static const Object plain{no_record};
  const Object& object = material != nullptr ? *material : plain;
  document_.context.budget.allocate(2 * sizeof(ClassicMaterial) +
                                    64 * (object.properties.own().size() + object.sources.size()));
  Textures textures = from_mesh;
  for (const auto& [source, property] : object.sources) {
    if (source->record.name.ends_with("Texture")) textures.try_emplace(property, source);
  }
  MaterialConverter converter(object.properties, textures, textures_);
  materials_.push_back(converter.convert(document_.is_from_blender()));
  materials_.back().name = object.name;
  uv_sets_.push_back(converter.uv_sets());
  objects_.push_back(material);
  return found->second;
}

}  // namespace diorama::fbx

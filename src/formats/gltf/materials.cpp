#include "formats/gltf/materials.hpp"

#include <algorithm>
#include <numeric>
#include <set>

#include "formats/gltf/material_extensions.hpp"
#include "formats/gltf/metadata.hpp"
#include "formats/text.hpp"
#include "scene/drop_map.hpp"

namespace diorama::gltf {
namespace {

/// Reads the maps of one material, and fits the UV sets that they use into a primitive's two.
class MapReader {
 public:
  using UvSources = decltype(MaterialBinding::uv_sources);

  /// `claimed` is shared by all the materials that one primitive can have.
  MapReader(const Document& document, std::span<const SampledImage> textures, UvSources& claimed)
      : document_(document), textures_(textures), claimed_(claimed) {}

  /// Returns a map with no texture if `info` is absent or cannot be honoured. Read the most
  /// important maps first, since they get the first pick of the UV sets.
  TextureMap read(const Json& info) {
    const std::optional<size_t> index = document_.textures.optional_index_of(info["index"]);
    if (!index) return {};
    if (!textures_[*index].image) {
      missing_.insert(textures_[*index].missing);
      return {};
    }
    const Json transform = info.extension("KHR_texture_transform");
    const uint64_t source = transform["texCoord"].integer(info["texCoord"].integer(0));
    const std::optional<uint8_t> uv_set = claim_uv_set(source);
    if (!uv_set) {
      document_.warn("{} needs a third set of texture coordinates; going on without it",
                     info.name());
      return {};
    }
    return {.texture = textures_[*index].image,
            .sampler = textures_[*index].sampler,
            .uv_set = *uv_set,
            .transform = {.offset = transform["offset"].vector(glm::vec2(0)),
                          .rotation = transform["rotation"].number(0),
                          .scale = transform["scale"].vector(glm::vec2(1))}};
  }

  const UvSources& uv_sources() const { return uv_sources_; }
  std::vector<std::string> missing() const { return {missing_.begin(), missing_.end()}; }

 private:
  /// Sets 0 and 1 keep their numbers unless a higher set has taken their place.
  std::optional<uint8_t> claim_uv_set(uint64_t source) {
    const uint8_t preferred = source == 0 ? 0 : 1;
    for (const uint8_t set : {preferred, static_cast<uint8_t>(1 - preferred)}) {
      if (!claimed_[set]) claimed_[set] = source;
      if (claimed_[set] != source) continue;
      uv_sources_[set] = source;
      return set;
    }
    return std::nullopt;
  }

  const Document& document_;
  std::span<const SampledImage> textures_;
  UvSources& claimed_;
  UvSources uv_sources_;
  std::set<std::string> missing_;
};

/// Sorts materials into families: those that variants can give to one primitive belong together.
class MaterialFamilies {
 public:
  explicit MaterialFamilies(const Document& document) : parents_(document.materials.size()) {
    std::iota(parents_.begin(), parents_.end(), 0);
    if (document.variants.empty()) return;
    document.meshes.for_each([&](const Json& mesh) {
      JsonArray(mesh["primitives"], "primitive").for_each([&](const Json& primitive) {
        std::optional<size_t> first = document.materials.optional_index_of(primitive["material"]);
        JsonArray(primitive.extension("KHR_materials_variants")["mappings"])
            .for_each([&](const Json& mapping) {
              const size_t other = document.materials.index_of(mapping["material"]);
              first = first.value_or(other);
              const size_t joined = family_of(*first);
              parents_[family_of(other)] = joined;
            });
      });
    });
  }

  size_t family_of(size_t material) {
    while (parents_[material] != material)
      material = parents_[material] = parents_[parents_[material]];
    return material;
  }

 private:
  std::vector<size_t> parents_;
};

float read_fraction(const Json& json) { return std::clamp(json.number(1), 0.0F, 1.0F); }

/// Some exporters leave out the alpha of an RGBA colour, or add one to an RGB colour.
glm::vec4 read_color(const Json& json, const glm::vec4& fallback) {
  const bool has_alpha = JsonArray(json).size() != 3;
  const glm::vec4 color =
      has_alpha ? json.vector(fallback) : glm::vec4(json.vector(glm::vec3(0)), 1);
  return {glm::max(glm::vec3(color), 0.0F), std::clamp(color.a, 0.0F, 1.0F)};
}

AlphaMode read_alpha_mode(const Document& document, const Json& json) {
  const std::string_view mode = json.text("OPAQUE");
  if (mode == "MASK") return AlphaMode::mask;
  if (mode == "BLEND") return AlphaMode::blend;
  if (mode != "OPAQUE") {
    document.warn("{} has the unknown value {}; using OPAQUE", json.name(), quote(mode));
  }
  return AlphaMode::opaque;
}

void read_metallic_roughness(const Json& json, MapReader& maps, Material& material) {
  material.base_color = read_color(json["baseColorFactor"], glm::vec4(1));
  material.base_color_map = maps.read(json["baseColorTexture"]);
  material.metallic = read_fraction(json["metallicFactor"]);
  material.roughness = read_fraction(json["roughnessFactor"]);

  const Json map = json["metallicRoughnessTexture"];
  material.metallic_roughness_map = maps.read(map);
  if (map && !material.metallic_roughness_map.texture)
    drop_map(material, material.metallic_roughness_map);
}

void read_specular_glossiness(const Json& json, MapReader& maps, Material& material) {
  material.base_color = read_color(json["diffuseFactor"], glm::vec4(1));
  material.base_color_map = maps.read(json["diffuseTexture"]);
  const Json map = json["specularGlossinessTexture"];
  Material::SpecularGlossiness& old = material.specular_glossiness;
  old = {true, read_color(json["specularFactor"], glm::vec4(1)),
         read_fraction(json["glossinessFactor"]), maps.read(map)};
  if (map && !old.map.texture) drop_map(material, old.map);
}

/// Takes the members that `describe_extensions` lists from a material's JSON.
class ExtensionReader {
 public:
  ExtensionReader(const Json& material, MapReader& maps)
      : material_(material), maps_(maps), json_(material) {}

  void begin(std::string_view extension) { json_ = material_.extension(extension); }

  void operator()(std::string_view key, float& value, float fallback, Allowed allowed) const {
    value = std::clamp(json_[key].number(fallback), allowed.least, allowed.most);
  }
  void operator()(std::string_view key, glm::vec3& color, glm::vec3 fallback,
                  Allowed allowed) const {
    color = glm::min(glm::vec3(read_color(json_[key], {fallback, 1})), allowed.most);
  }
  void operator()(std::string_view key, TextureMap& map) const { map = maps_.read(json_[key]); }
  void operator()(std::string_view key, TextureMap& map, float& scale) const {
    map = maps_.read(json_[key]);
    scale = json_[key]["scale"].number(1);
  }

 private:
  Json material_;
  MapReader& maps_;
  Json json_;
};

void read_emission(const Json& json, MapReader& maps, Material& material) {
  material.emissive = read_color(json["emissiveFactor"], glm::vec4(0));
  const Json strength = json.extension("KHR_materials_emissive_strength")["emissiveStrength"];
  material.emissive_strength = std::max(strength.number(1), 0.0F);

  const Json map = json["emissiveTexture"];
  material.emissive_map = maps.read(map);
  if (map && !material.emissive_map.texture) drop_map(material, material.emissive_map);
}

Material read_material(const Document& document, const Json& json, MapReader& maps) {
  Material material{.name = name_of(json),
                    .normal_scale = json["normalTexture"]["scale"].number(1),
                    .occlusion_strength = read_fraction(json["occlusionTexture"]["strength"]),
                    .alpha_mode = read_alpha_mode(document, json["alphaMode"]),
                    .alpha_cutoff = std::max(json["alphaCutoff"].number(0.5F), 0.0F),
                    .double_sided = json["doubleSided"].boolean(false),
                    .unlit = static_cast<bool>(json.extension("KHR_materials_unlit")),
                    .metadata = read_metadata(document, json)};
  const Json old_workflow = json.extension("KHR_materials_pbrSpecularGlossiness");
  if (old_workflow && !material.unlit) {
    read_specular_glossiness(old_workflow, maps, material);
  } else {
    read_metallic_roughness(json["pbrMetallicRoughness"], maps, material);
  }
  material.normal_map = maps.read(json["normalTexture"]);
  read_emission(json, maps, material);
  material.occlusion_map = maps.read(json["occlusionTexture"]);
  ExtensionReader extensions(json, maps);
  describe_extensions(extensions, material);
  material.missing_textures = maps.missing();
  return material;
}

}  // namespace

std::vector<MaterialBinding> read_materials(const Document& document,
                                            std::span<const SampledImage> textures,
                                            Table<Material>& table) {
  std::vector<MaterialBinding> bindings;
  MaterialFamilies families(document);
  std::vector<MapReader::UvSources> claimed(document.materials.size());
  document.materials.for_each([&](const Json& json) {
    document.context.budget.allocate(sizeof(Material));
    MapReader maps(document, textures, claimed[families.family_of(bindings.size())]);
    const MaterialId id = table.add(read_material(document, json, maps));
    bindings.push_back({id, maps.uv_sources()});
  });
  return bindings;
}

}  // namespace diorama::gltf

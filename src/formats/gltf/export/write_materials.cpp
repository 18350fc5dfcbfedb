#include <algorithm>

#include "base/fail.hpp"
#include "formats/gltf/export/output.hpp"
#include "formats/gltf/material_extensions.hpp"
#include "image/convert.hpp"
#include "image/header.hpp"
#include "image/levels.hpp"
#include "scene/drop_map.hpp"
#include "scene/texture_use.hpp"

namespace diorama::gltf {
namespace {

struct ImageKind {
  std::string_view mime_type;
  const char* suffix;
  const char* extension;  // The one that allows it, if core glTF does not.
};
constexpr ImageKind image_kinds[] = {{"image/png", ".png", nullptr},
                                     {"image/jpeg", ".jpg", nullptr},
                                     {"image/webp", ".webp", "EXT_texture_webp"},
                                     {"image/ktx2", ".ktx2", "KHR_texture_basisu"}};

JsonText sampler_json(const Sampler& sampler) {
  constexpr int filters[][2] = {{9728, 9729}, {9984, 9985}, {9986, 9987}};  // By mips, then filter.
  constexpr int wraps[] = {10497, 33648, 33071};
  return JsonText()
      .set("magFilter", filters[0][static_cast<int>(sampler.magnify)])
      .set("minFilter", filters[static_cast<int>(sampler.mips)][static_cast<int>(sampler.minify)])
      .set("wrapS", wraps[static_cast<int>(sampler.wrap_u)])
      .set("wrapT", wraps[static_cast<int>(sampler.wrap_v)]);
}

class MaterialWriter {
 public:
  explicit MaterialWriter(Output& output) : output_(output) {}

  JsonText write(MaterialId id) {
    id_ = id;
    const Material& source = output_.scene.materials[id];
    Material material = source;
    for_each_map(material, [&](TextureMap& map) {
      if (!output_.scene.textures.contains(map.texture)) {
        map = {};
      } else if (!image_for(use_of(material, map))) {
        drop_map(material, map);
      }
    });
    JsonText json;
    JsonText extensions;
    if (material.specular_glossiness.enabled) {  // For readers that lack that extension.
      material.metallic = 0;
      material.roughness = 1 - material.specular_glossiness.glossiness;
    }
    json.set("pbrMetallicRoughness",
             output_.animated.keep(id, "pbr", metallic_roughness(material)));
    if (JsonText normal = map_json(material.normal_map)) {
      json.set("normalTexture", normal.set_unless("scale", material.normal_scale, 1));
    }
    if (JsonText occlusion = map_json(material.occlusion_map)) {
      json.set(
          "occlusionTexture",
          occlusion.set_unless("strength", fraction(material, material.occlusion_strength), 1));
    }
    add_emission(material, json, extensions);
    constexpr const char* alpha_modes[] = {"OPAQUE", "MASK", "BLEND"};
    json.set_unless<std::string_view>("alphaMode",
                                      alpha_modes[static_cast<int>(material.alpha_mode)], "OPAQUE");
    if (material.alpha_mode == AlphaMode::mask)
      json.set("alphaCutoff", std::max(material.alpha_cutoff, 0.0F));
    json.set_unless("doubleSided", material.double_sided, false);
    add_extensions(material, extensions);
    if (!material.casts_shadows || !material.receives_shadows) {
      output_.warnings.add("leaves out the shadow flags of material '{}'", material.name);
    }
    return output_.finish(json, material.name, source.metadata, extensions);
  }

  void finish(JsonText& root) const {
    root.set("textures", textures_.rows.text())
        .set("samplers", samplers_.rows.text())
        .set("images", images_.text());
    const size_t unused = output_.scene.textures.size() - written_images_.size();
    if (unused > 0) output_.warnings.add("leaves out {} textures that no material uses", unused);
  }

 private:
  struct WrittenImage {
    uint32_t index;
    const ImageKind* kind;
  };
  /// Rows that are written once however often they are added.
  struct DistinctRows {
    uint32_t add(const JsonText& row) {
      const auto [found, is_new] = index_of.try_emplace(row.text());
      if (is_new) found->second = rows.add(row);
      return found->second;
    }
    JsonRows rows;
    std::map<std::string, uint32_t> index_of;
  };

  /// Turns the members that `describe_extensions` lists into JSON, leaving out defaults.
  struct ExtensionWriter {
    MaterialWriter& writer;
    const Material& material;
    std::map<std::string_view, JsonText> extensions;
    JsonText* json = nullptr;

    void begin(std::string_view extension) { json = &extensions[extension]; }
    template <class Value>
    void operator()(std::string_view key, const Value& value, const Value& fallback,
                    Allowed allowed) {
      json->set_unless(key, writer.within(material, value, allowed), fallback);
    }
    void operator()(std::string_view key, const TextureMap& map, float scale = 1) {
      if (JsonText info = writer.map_json(map)) json->set(key, info.set_unless("scale", scale, 1));
    }
  };

  void extend(JsonText& extensions, std::string_view name, const JsonText& object) {
    output_.extend(extensions, name,
                   output_.animated.keep(id_, fmt::format("extensions/{}/", name), object));
  }

  // glTF forbids the layers beside either of the other two models.
  void add_extensions(Material material, JsonText& extensions) {
    if (material.unlit) {
      output_.extend(extensions, "KHR_materials_unlit", JsonText::empty_object());
    } else if (material.specular_glossiness.enabled) {
      output_.extend(extensions, "KHR_materials_pbrSpecularGlossiness",
                     specular_glossiness(material));
    } else {
      if (material.ior != 0) material.ior = std::max(material.ior, 1.0F);
      ExtensionWriter writer{*this, material};
      describe_extensions(writer, material);
      for (const auto& [name, json] : writer.extensions) extend(extensions, name, json);
    }
  }

  JsonText specular_glossiness(const Material& material) {
    const Material::SpecularGlossiness& old = material.specular_glossiness;
    return JsonText()
        .set("diffuseFactor", fraction(material, material.base_color))
        .set("diffuseTexture", map_json(material.base_color_map))
        .set("specularFactor", fraction(material, old.specular))
        .set("glossinessFactor", fraction(material, old.glossiness))
        .set("specularGlossinessTexture", map_json(old.map));
  }

  template <class Value>
  Value within(const Material& material, const Value& value, Allowed allowed) const {
    const Value clamped = glm::clamp(value, allowed.least, allowed.most);
    if (clamped != value) {
      output_.warnings.add("clamps a factor of material '{}' to {}..{}", material.name,
                           allowed.least, allowed.most);
    }
    return clamped;
  }

  template <class Value>
  Value fraction(const Material& material, const Value& value) const {
    return within(material, value, {0, 1});
  }

  JsonText metallic_roughness(const Material& material) {
    return JsonText()
        .set_unless("baseColorFactor", fraction(material, material.base_color), glm::vec4(1))
        .set("baseColorTexture", map_json(material.base_color_map))
        .set_unless("metallicFactor", fraction(material, material.metallic), 1)
        .set_unless("roughnessFactor", fraction(material, material.roughness), 1)
        .set("metallicRoughnessTexture", map_json(material.metallic_roughness_map));
  }

  void add_emission(const Material& material, JsonText& json, JsonText& extensions) {
    const glm::vec3 color = glm::max(material.emissive, 0.0F);
    const float excess = std::max({color.r, color.g, color.b, 1.0F});
    json.set_unless("emissiveFactor", color / excess, glm::vec3(0));
    json.set("emissiveTexture", map_json(material.emissive_map));
    if (material.unlit) return;
    const float strength = std::max(material.emissive_strength, 0.0F) * excess;
    extend(extensions, "KHR_materials_emissive_strength",
           JsonText().set_unless("emissiveStrength", strength, 1));
  }

  JsonText map_json(const TextureMap& map) {
    if (!map.texture) return {};
    const WrittenImage& image = *written_images_.at(map.texture);
    JsonText texture = JsonText().set("sampler", samplers_.add(sampler_json(map.sampler)));
    if (image.kind->extension != nullptr) {
      JsonText extensions;
      output_.extend(extensions, image.kind->extension, JsonText().set("source", image.index),
                     Output::Need::required);
      texture.set("extensions", extensions);
    } else {
      texture.set("source", image.index);
    }

    JsonText extensions;
    const JsonText transform = JsonText()
                                   .set_unless("offset", map.transform.offset, glm::vec2(0))
                                   .set_unless("rotation", map.transform.rotation, 0)
                                   .set_unless("scale", map.transform.scale, glm::vec2(1));
    const bool may_move = output_.animated.moves_maps_of(id_);
    output_.extend(extensions, "KHR_texture_transform",
                   may_move ? transform.or_empty_object() : transform);
    return JsonText()
        .set("index", textures_.add(texture))
        .set_unless("texCoord", map.uv_set != 0 ? 1 : 0, 0)
        .set("extensions", extensions);
  }

  /// Writes the texture on its first use. Returns nothing if it cannot be decoded.
  const std::optional<WrittenImage>& image_for(const TextureUse& use) {
    const auto [found, is_new] = written_images_.try_emplace(use.texture);
    if (!is_new) return found->second;
    const Texture& texture = output_.scene.textures[use.texture];
    std::pair<Bytes, const ImageKind*> file;
    try {
      file = encode(texture, use.color_space);
    } catch (const Error& error) {
      if (is_transient(error)) fail(error.kind(), "{}: {}", label_of(texture), error.what());
      output_.warnings.add("leaves out {}: {}", label_of(texture), error.what());
      return found->second;
    }
    JsonText image = JsonText().set("mimeType", file.second->mime_type);
    if (output_.side_files) {
      image.set("uri", output_.side_files(
                           fmt::format("_{}{}", written_images_.size(), file.second->suffix),
                           {file.first}));
    } else {
      image.set("bufferView", output_.add_view(file.first));
    }
    return found->second = {images_.add(output_.finish(image, texture.name, texture.metadata)),
                            file.second};
  }

  std::pair<Bytes, const ImageKind*> encode(const Texture& texture, ColorSpace color_space) const {
    const auto as_png = [&](const Image& image) {
      return std::pair(
          encode_image(convert_image(image, PixelFormat::rgba8, color_space), ImageFileType::png),
          &image_kinds[0]);
    };
    if (texture.file.empty() && !texture.levels.empty()) return as_png(texture.levels.front());
    const ImageHeader header = read_image_header(texture.file);
    const auto* kind = std::ranges::find(image_kinds, header.mime_type, &ImageKind::mime_type);
    if (kind != std::end(image_kinds) &&
        (kind->mime_type != "image/ktx2" || header.is_gltf_basis)) {
      return {texture.file, kind};
    }
    const Image image = decode_levels(texture.file, color_space).front();
    output_.warnings.add("holds {} as PNG, since glTF does not allow {}", label_of(texture),
                         header.mime_type);
    return as_png(image);
  }

  Output& output_;
  MaterialId id_;  // The one being written.
  JsonRows images_;
  DistinctRows samplers_;
  DistinctRows textures_;
  std::map<TextureId, std::optional<WrittenImage>> written_images_;
};

}  // namespace

Written<Material> write_materials(Output& output, JsonText& root) {
  MaterialWriter writer(output);
  JsonRows rows;
  Written<Material> written;
  for (const MaterialId id : output.scene.materials.ids()) {
    written[id] = rows.add(writer.write(id));
  }
  root.set("materials", rows.text());
  writer.finish(root);
  return written;
}

}  // namespace diorama::gltf

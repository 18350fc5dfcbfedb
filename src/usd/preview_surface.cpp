#include "usd/preview_surface.hpp"

#include <set>

#include "formats/file_names.hpp"

namespace diorama::usd {
namespace {

/// An input as a factor times the channels of a map.
struct Term {
  Input input;
  glm::vec3 factor{1.0F};
  std::array<ChannelSource, 3> channels;

  bool is_mapped() const { return !channels[0].file.empty(); }
};

class SurfaceReader {
 public:
  SurfaceReader(const pxr::UsdShadeShader& surface, Textures& textures, Import& import)
      : surface_(surface), textures_(textures), import_(import) {}

  Look read(const std::string& name) {
    look_.uvs = {};
    look_.material = import_.scene.materials.add({.name = name, .double_sided = true});
    Material material = import_.scene.materials[look_.material];
    read_color(material);
    read_gloss(material);
    read_normal(material);
    read_emission(material);
    read_coat(material);
    const Term occlusion = read_number("occlusion", 1);
    material.occlusion_map = make_map({&occlusion}, {occlusion.channels[0]});
    material.ior = std::clamp(read_number("ior", 1.5F, 100).factor.x, 1.0F, 100.0F);
    if (read_input(surface_, "displacement", import_).is_textured())
      import_.warnings.add("leaving out the displacement of material {}", name);
    material.missing_textures.assign(missing_.begin(), missing_.end());
    import_.scene.materials.edit(look_.material) = std::move(material);
    if (look_.uvs[0].IsEmpty()) look_.uvs = Look().uvs;
    return look_;
  }

 private:
  bool load(const Input& input) {
    const bool is_loaded = textures_.load(input);
    if (!is_loaded) note_missing(input);
    return is_loaded;
  }

  void note_missing(const Input& input) {
    if (input.is_textured()) missing_.insert(bare_file_name(input.file.GetAssetPath()));
  }

  /// A plain scale stays a factor, so that the file can serve as it is.
  Term read_term(const char* name, bool is_color, float most) {
    Term term{read_input(surface_, name, import_)};
    const Input& input = term.input;
    if (!load(input)) return term;
    for (int i = 0; i < (is_color ? 3 : 1); ++i) {
      const int channel = input.is_single || !is_color ? input.channel : i;
      const bool is_srgb =
          channel < 3 && (is_color ? input.color_space != "raw" : input.color_space == "sRGB");
      ChannelSource& source = term.channels[i];
      source = {input.file.GetResolvedPath(), channel, input.scale[channel],
                input.bias[channel],          is_srgb, is_color};
      if (source.bias == 0 && source.scale >= 0 && source.scale <= most)
        term.factor[i] = std::exchange(source.scale, 1);
    }
    return term;
  }

  Term read_number(const char* name, float fallback, float most = 1) {
    Term term = read_term(name, false, most);
    if (!term.is_mapped())
      term.factor.x = std::clamp(finite(import_.get(term.input.value, fallback)), 0.0F, most);
    return term;
  }

  Term read_rgb(const char* name, float fallback, float most = 1) {
    Term term = read_term(name, true, most);
    if (!term.is_mapped())
      term.factor =
          glm::clamp(to_glm(import_.get(term.input.value, pxr::GfVec3f(fallback))), 0.0F, most);
    return term;
  }

  /// It is placed as the first of `terms` that has a file.
  TextureMap make_map(std::initializer_list<const Term*> terms, const Textures::Layout& layout) {
    const auto* const first = std::ranges::find_if(terms, &Term::is_mapped);
    if (first == terms.end()) return {};
    const Input& input = (*first)->input;
    TextureMap map = input.placement;
    map.texture = textures_.make(layout);
    if (!map.texture) {
      for (const Term* term : terms) note_missing(term->input);
    }
    map.uv_set = look_.uvs[0].IsEmpty() || look_.uvs[0] == input.coordinates ? 0 : 1;
    pxr::TfToken& name = look_.uvs[map.uv_set];
    if (name.IsEmpty()) name = input.coordinates;
    if (name != input.coordinates)
      import_.warnings.add("{} uses more than two sets of texture coordinates",
                           surface_.GetPath().GetString());
    return map;
  }

  void animate(Property property, const Term& term) {
    const pxr::UsdAttribute& value = term.input.value;
    import_.timeline.animate(look_.material, property, import_.timeline.keys_of({&value, 1}),
                             [&](double time, std::vector<float>& out) {
                               out.push_back(std::clamp(value_of<float>(value, time), 0.0F, 1.0F));
                             });
  }

  void read_color(Material& material) {
    Term diffuse = read_rgb("diffuseColor", 0.18F);
    Term opacity = read_number("opacity", 1);
    look_.colors = diffuse.input.primvar;
    look_.opacities = opacity.input.primvar;
    if (!look_.colors.IsEmpty()) diffuse.factor = glm::vec3(1);
    if (opacity.is_mapped() && opacity.channels[0] == ChannelSource{opacity.channels[0].file, 3} &&
        textures_.is_opaque(opacity.input)) {
      opacity.channels = {};
    }
    material.base_color = {diffuse.factor, opacity.factor.x};
    const auto& [red, green, blue] = diffuse.channels;
    material.base_color_map =
        make_map({&diffuse, &opacity}, {red, green, blue, opacity.channels[0]});

    const std::array values{diffuse.input.value, opacity.input.value};
    bool is_blended = opacity.is_mapped() || !look_.opacities.IsEmpty() || opacity.factor.x < 1;
    import_.timeline.animate(
        look_.material, Property::base_color, import_.timeline.keys_of(values),
        [&](double time, std::vector<float>& out) {
          const pxr::GfVec3f rgb = value_of(values[0], time, pxr::GfVec3f(&diffuse.factor.x));
          out.insert(out.end(),
                     {rgb[0], rgb[1], rgb[2], value_of(values[1], time, opacity.factor.x)});
          is_blended = is_blended || out.back() < 1;
        });
    if (!is_blended) return;
    const float threshold = read_number("opacityThreshold", 0).factor.x;
    material.alpha_mode = threshold > 0 ? AlphaMode::mask : AlphaMode::blend;
    if (threshold > 0) material.alpha_cutoff = threshold;
  }

  void read_gloss(Material& material) {
    const Term roughness = read_number("roughness", 0.5F);
    if (import_.get<int>(read_input(surface_, "useSpecularWorkflow", import_).value) != 0) {
      const Term specular = read_rgb("specularColor", 0);
      ChannelSource gloss = roughness.channels[0];
      gloss.scale *= -roughness.factor.x;
      gloss.bias = 1 - gloss.bias;
      const auto& [red, green, blue] = specular.channels;
      material.specular_glossiness = {true, specular.factor,
                                      roughness.is_mapped() ? 1 : 1 - roughness.factor.x,
                                      make_map({&specular, &roughness}, {red, green, blue, gloss})};
      return;
    }
    const Term metallic = read_number("metallic", 0);
    material.roughness = roughness.factor.x;
    material.metallic = metallic.factor.x;
    material.metallic_roughness_map =
        make_map({&roughness, &metallic}, {{{}, roughness.channels[0], metallic.channels[0]}});
    animate(Property::roughness, roughness);
    animate(Property::metallic, metallic);
  }

  void read_normal(Material& material) {
    Term normal{read_input(surface_, "normal", import_)};
    const Input& input = normal.input;
    if (!load(input)) return;
    // Many files forget the scale and bias that make vectors of bytes.
    const bool is_plain = glm::vec3(input.bias) == glm::vec3(0);
    for (int i = 0; i < 3; ++i) {
      normal.channels[i] = {input.file.GetResolvedPath(), i, is_plain ? 1 : input.scale[i] / 2,
                            is_plain ? 0 : (input.bias[i] + 1) / 2};
    }
    material.normal_map =
        make_map({&normal}, {normal.channels[0], normal.channels[1], normal.channels[2]});
  }

  void read_emission(Material& material) {
    const Term emissive = read_rgb("emissiveColor", 0, 1e6F);
    const auto& [red, green, blue] = emissive.channels;
    material.emissive_strength =
        std::max({1.0F, emissive.factor.r, emissive.factor.g, emissive.factor.b});
    material.emissive = emissive.factor / material.emissive_strength;
    material.emissive_map = make_map({&emissive}, {red, green, blue});
    const pxr::UsdAttribute& value = emissive.input.value;
    import_.timeline.animate(look_.material, Property::emissive,
                             import_.timeline.keys_of({&value, 1}),
                             [&](double time, std::vector<float>& out) {
                               const pxr::GfVec3f rgb = value_of(value, time, pxr::GfVec3f(0)) /
                                                        material.emissive_strength;
                               out.insert(out.end(), {rgb[0], rgb[1], rgb[2]});
                             });
  }

  void read_coat(Material& material) {
    const Term strength = read_number("clearcoat", 0);
    const Term roughness = read_number("clearcoatRoughness", 0.01F);
    material.clearcoat = {.strength = strength.factor.x,
                          .roughness = roughness.factor.x,
                          .strength_map = make_map({&strength}, {strength.channels[0]}),
                          .roughness_map = make_map({&roughness}, {{{}, roughness.channels[0]}})};
  }

  const pxr::UsdShadeShader& surface_;
  Textures& textures_;
  Import& import_;
  Look look_;
  std::set<std::string> missing_;
};

}  // namespace

Look add_preview_surface(const std::string& name, const pxr::UsdShadeShader& surface,
                         Textures& textures, Import& import) {
  return SurfaceReader(surface, textures, import).read(name);
}

}  // namespace diorama::usd

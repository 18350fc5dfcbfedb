#include "properties.hpp"

namespace diorama::python {
namespace {

using namespace py::literals;
using MaterialHandle = Handle<Material>;

/// In the order of `for_each_map`.
constexpr std::array map_names{"base_color_map",
                               "metallic_roughness_map",
                               "normal_map",
                               "occlusion_map",
                               "emissive_map",
                               "specular_strength_map",
                               "specular_color_map",
                               "transmission_strength_map",
                               "volume_thickness_map",
                               "diffuse_transmission_strength_map",
                               "diffuse_transmission_color_map",
                               "clearcoat_strength_map",
                               "clearcoat_roughness_map",
                               "clearcoat_normal_map",
                               "sheen_color_map",
                               "sheen_roughness_map",
                               "iridescence_strength_map",
                               "iridescence_thickness_map",
                               "anisotropy_map",
                               "specular_glossiness_map"};

struct MapHandle {
  ScenePointer scene;
  MaterialId material;
  size_t place = 0;
};

auto& map_at(auto& material, size_t place) {
  auto* found = &material.base_color_map;
  for_each_map(material, [&](auto& map) {
    if (place-- == 0) found = &map;
  });
  return *found;
}

const TextureMap& read_target(const Scene& scene, const MapHandle& self) {
  return map_at(scene.materials[self.material], self.place);
}

TextureMap& edit_target(Scene& scene, const MapHandle& self) {
  return map_at(scene.materials.edit(self.material), self.place);
}

/// The earlier texture goes once nothing uses it, so that a loop of changes takes no more memory.
void set_image(const MapHandle& self, const std::optional<py::array>& array) {
  Texture texture;
  if (array) texture.levels.push_back(to_image(*array));
  self.scene->write([&](Scene& scene) {
    TextureId& id = edit_target(scene, self).texture;
    const TextureId earlier =
        std::exchange(id, texture.levels.empty() ? TextureId() : scene.textures.add(texture));
    bool is_used = false;
    for (const MaterialId one : scene.materials.ids())
      for_each_map(scene.materials[one],
                   [&](const TextureMap& map) { is_used |= map.texture == earlier; });
    if (!is_used && scene.textures.contains(earlier)) scene.textures.erase(earlier);
  });
}

std::optional<py::array> get_image(const MapHandle& self) {
  const Image image = self.scene->read([&](const Scene& scene) {
    const Texture* const texture = scene.textures.find(read_target(scene, self).texture);
    return texture != nullptr ? thumbnail(*texture, UINT16_MAX) : Image();
  });
  return image.width > 0 ? std::optional(to_array(image)) : std::nullopt;
}

void bind_map(py::module_& module) {
  static constexpr std::string_view filters[] = {"nearest", "linear"};
  static constexpr std::string_view mip_filters[] = {"none", "nearest", "linear"};
  static constexpr std::string_view wraps[] = {"repeat", "mirrored_repeat", "clamp_to_edge"};
  py::class_<MapHandle> type(module, "TextureMap", "How a material reads one texture.");
  type.def_property("image", get_image, set_image, "H x W x 4 bytes, or None.");
  FieldBinder<MapHandle, TextureMap> fields(type);
  fields.add("uv_set", &TextureMap::uv_set);
  fields.within(&TextureMap::transform)
      .add("offset", &UvTransform::offset)
      .add("rotation", &UvTransform::rotation)
      .add("scale", &UvTransform::scale);
  fields.within(&TextureMap::sampler)
      .add("magnify", &Sampler::magnify, filters)
      .add("minify", &Sampler::minify, filters)
      .add("mips", &Sampler::mips, mip_filters)
      .add("wrap_u", &Sampler::wrap_u, wraps)
      .add("wrap_v", &Sampler::wrap_v, wraps);
}

void bind_layers(const FieldBinder<MaterialHandle, Material>& fields) {
  using M = Material;
  fields.within(&M::specular)
      .add("specular_strength", &M::Specular::strength)
      .add("specular_color", &M::Specular::color);
  fields.within(&M::transmission).add("transmission_strength", &M::Transmission::strength);
  fields.within(&M::volume)
      .add("volume_thickness", &M::Volume::thickness)
      .add("volume_attenuation_distance", &M::Volume::attenuation_distance)
      .add("volume_attenuation_color", &M::Volume::attenuation_color)
      .add("volume_dispersion", &M::Volume::dispersion);
  fields.within(&M::diffuse_transmission)
      .add("diffuse_transmission_strength", &M::DiffuseTransmission::strength)
      .add("diffuse_transmission_color", &M::DiffuseTransmission::color);
  fields.within(&M::clearcoat)
      .add("clearcoat_strength", &M::Clearcoat::strength)
      .add("clearcoat_roughness", &M::Clearcoat::roughness)
      .add("clearcoat_normal_scale", &M::Clearcoat::normal_scale);
  fields.within(&M::sheen)
      .add("sheen_color", &M::Sheen::color)
      .add("sheen_roughness", &M::Sheen::roughness);
  fields.within(&M::iridescence)
      .add("iridescence_strength", &M::Iridescence::strength)
      .add("iridescence_ior", &M::Iridescence::ior)
      .add("iridescence_thinnest", &M::Iridescence::thinnest)
      .add("iridescence_thickest", &M::Iridescence::thickest);
  fields.within(&M::anisotropy)
      .add("anisotropy_strength", &M::Anisotropy::strength)
      .add("anisotropy_rotation", &M::Anisotropy::rotation);
  fields.within(&M::specular_glossiness)
      .add("specular_glossiness_enabled", &M::SpecularGlossiness::enabled)
      .add("specular_glossiness_specular", &M::SpecularGlossiness::specular)
      .add("specular_glossiness_glossiness", &M::SpecularGlossiness::glossiness);
}

void bind_material(py::module_& module) {
  static constexpr std::string_view modes[] = {"opaque", "mask", "blend"};
  auto type = add_row_class<Material>(module, "Material", "glTF's material. Colours are linear.");
  FieldBinder<MaterialHandle, Material> fields(type);
  fields.add("name", &Material::name)
      .add("base_color", &Material::base_color)
      .add("metallic", &Material::metallic)
      .add("roughness", &Material::roughness)
      .add("normal_scale", &Material::normal_scale)
      .add("occlusion_strength", &Material::occlusion_strength)
      .add("emissive", &Material::emissive)
      .add("emissive_strength", &Material::emissive_strength)
      .add("alpha_mode", &Material::alpha_mode, modes)
      .add("alpha_cutoff", &Material::alpha_cutoff)
      .add("double_sided", &Material::double_sided)
      .add("unlit", &Material::unlit)
      .add("ior", &Material::ior)
      .add("casts_shadows", &Material::casts_shadows)
      .add("receives_shadows", &Material::receives_shadows)
      .add("missing_textures", &Material::missing_textures);
  bind_layers(fields);
  for (size_t place = 0; place < map_names.size(); ++place) {
    type.def_property_readonly(map_names.at(place), [place](const MaterialHandle& self) {
      return MapHandle{self.scene, self.id, place};
    });
  }
  type.def_property_readonly(
      "id", [](const MaterialHandle& self) { return self.id.slot + 1; },
      "Its number in Picture.material_ids.");
  type.def(
      "set_texture",
      [](const MaterialHandle& self, const std::optional<py::array>& array) {
        set_image({self.scene, self.id}, array);
      },
      "image"_a, "Sets the base colour's texture, or with None removes it.");
}

}  // namespace

void bind_materials(py::module_& module, SceneClass& scenes) {
  bind_map(module);
  bind_material(module);
  add_row_list<Material>(scenes, "materials");
  scenes.def(
      "add_material",
      [](const ScenePointer& self, const glm::vec4& color, float metallic, float roughness,
         const std::string& name) {
        return MaterialHandle{self, self->write([&](Scene& scene) {
                                return scene.materials.add({name, color, metallic, roughness});
                              })};
      },
      "base_color"_a = py::make_tuple(1, 1, 1, 1), "metallic"_a = 0, "roughness"_a = 0.5,
      "name"_a = "");
}

}  // namespace diorama::python

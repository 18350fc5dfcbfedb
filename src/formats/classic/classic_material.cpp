#include "formats/classic/classic_material.hpp"

#include <algorithm>
#include <cmath>

#include "formats/classic/back_to_back.hpp"
#include "formats/classic/classic_textures.hpp"
#include "formats/encoding.hpp"
#include "scene/drop_map.hpp"

namespace diorama {
namespace {

constexpr float default_roughness = 0.55F;

/// Clamps to 0..`most`, and makes NaN 0.
float bounded(float value, float most = 1) { return value > 0 ? std::min(value, most) : 0.0F; }

glm::vec3 bounded(const glm::vec3& color, float most = 1) {
  return {bounded(color.r, most), bounded(color.g, most), bounded(color.b, most)};
}

float roughness_of(const ClassicMaterial& classic) {
  if (classic.roughness >= 0) return bounded(classic.roughness);
  if (classic.specular == 0) return 1;
  // Blinn-Phong's exponent n matches a microfacet width of sqrt(2 / (n + 2)) (Walter et al. 2007).
  return classic.shininess >= 0 ? std::pow(2 / (classic.shininess + 2), 0.25F) : default_roughness;
}

/// The textures that one material has ordered.
struct MapOrders {
  MapOrders(const ClassicMaterial& classic, ClassicTextures& textures)
      : color(textures.order(Recipe::color_and_opacity, classic.diffuse_map, classic.opacity_map)),
        surface(
            classic.roughness_map.file.empty()
                ? textures.order(Recipe::metal_and_gloss, classic.metallic_map, classic.gloss_map)
                : textures.order(Recipe::metal_and_roughness, classic.metallic_map,
                                 classic.roughness_map)),
        normal(classic.normal_map.file.empty() ? textures.order(Recipe::bump, classic.bump_map)
                                               : textures.order(Recipe::copy, classic.normal_map)),
        emissive(textures.order(Recipe::copy, classic.emissive_map)),
        occlusion(textures.order(Recipe::copy, classic.occlusion_map)) {}

  size_t color;
  size_t surface;
  size_t normal;
  size_t emissive;
  size_t occlusion;
};

/// The texture, placed as the first of `maps` that is present.
TextureMap place(const ClassicTextures::Made& made, std::initializer_list<const ClassicMap*> maps) {
  for (const ClassicMap* map : maps) {
    if (!made.texture || map->file.empty()) continue;
    TextureMap placed = map->placement;
    placed.texture = made.texture;
    const UvTransform& t = placed.transform;
    if (!std::isfinite(glm::length(glm::vec4(t.offset, t.scale)) + t.rotation))
      placed.transform = {};
    return placed;
  }
  return {};
}

void convert_color(const ClassicMaterial& classic, const ClassicTextures::Made& made,
                   Material& material) {
  glm::vec3 color = bounded(classic.diffuse);
  // Beside a texture, exporters leave their default grey or black; only a tint is meant.
  if (made.has_first && (classic.texture_replaces_color || color == glm::vec3(color.r)))
    color = glm::vec3(1);
  if (!made.has_first && !classic.diffuse_map.file.empty() && color == glm::vec3(0))
    color = ClassicMaterial().diffuse;
  material.base_color = {color,
                         made.has_second && classic.opacity == 0 ? 1 : bounded(classic.opacity)};
  material.base_color_map = place(made, {&classic.diffuse_map, &classic.opacity_map});
  if (!classic.ignores_texture_alpha) material.alpha_mode = made.alpha;
  if (material.base_color.a < 1) material.alpha_mode = AlphaMode::blend;
}

Material convert_material(const ClassicMaterial& classic, const MapOrders& orders,
                          const ClassicTextures& textures) {
  const ClassicTextures::Made& surface = textures[orders.surface];
  Material material{
      .name = utf8_or_western(classic.name),
      .metallic = surface.has_first ? 1 : bounded(classic.metallic),
      .roughness = surface.has_second ? 1 : roughness_of(classic),
      .normal_scale = std::isfinite(classic.bump_scale) ? classic.bump_scale : 1,
      .emissive = bounded(classic.emissive, 1e6F),
      .double_sided = true,
      .unlit = classic.unlit,
      .metallic_roughness_map =
          place(surface, {&classic.roughness_map, &classic.gloss_map, &classic.metallic_map}),
      .normal_map = place(textures[orders.normal], {&classic.normal_map, &classic.bump_map}),
      .occlusion_map = place(textures[orders.occlusion], {&classic.occlusion_map}),
      .emissive_map = place(textures[orders.emissive], {&classic.emissive_map}),
      .ior = std::max(bounded(classic.ior, 100), 1.0F),
      .transmission = {bounded(classic.transmission)},
      .clearcoat = {bounded(classic.clearcoat), bounded(classic.clearcoat_roughness)},
      .sheen = {bounded(classic.sheen), bounded(classic.sheen_roughness)},
      .missing_textures = textures.missing(
          {orders.color, orders.surface, orders.normal, orders.emissive, orders.occlusion})};
  convert_color(classic, textures[orders.color], material);
  if (material.emissive_map.texture) {
    if (material.emissive == glm::vec3(0)) material.emissive = glm::vec3(1);
  } else if (!classic.emissive_map.file.empty()) {
    drop_map(material, material.emissive_map);
  }
  return material;
}

Material default_material(bool is_colored) {
  return {.name = is_colored ? "vertex colours" : "default",
          .base_color = {glm::vec3(is_colored ? 1 : 0.6F), 1},
          .metallic = 0,
          .roughness = is_colored ? 0.9F : default_roughness,
          .double_sided = true};
}

}  // namespace

UvTransform flipped_transform(const glm::vec2& scale, const glm::vec2& offset, float rotation) {
  // The flipped point (0, 1) is the file's origin, which must land on the file's offset.
  return {{offset.x - scale.y * std::sin(rotation), 1 - offset.y - scale.y * std::cos(rotation)},
          rotation,
          scale};
}

std::vector<MaterialId> add_classic_materials(std::span<const ClassicMaterial> materials,
                                              LoadContext& context, Scene& scene) {
  ClassicTextures textures(context);
  std::vector<MapOrders> orders;
  for (const ClassicMaterial& material : materials) orders.emplace_back(material, textures);
  textures.make(scene.textures);
  std::vector<MaterialId> ids(materials.size());
  for (size_t i = 0; i < ids.size(); ++i) {
    ids[i] = scene.materials.add(convert_material(materials[i], orders[i], textures));
  }
  return ids;
}

void finish_classic_meshes(Scene& scene) {
  std::array<MaterialId, 2> defaults;
  for (const MeshId mesh : scene.meshes.ids()) {
    for (Primitive& primitive : scene.meshes.edit(mesh).primitives) {
      if (const Material* material = scene.materials.find(primitive.material)) {
        if (material->base_color_map.texture && !primitive.uvs[0].empty()) primitive.colors = {};
        continue;
      }
      const bool is_colored = !primitive.colors.empty();
      MaterialId& id = defaults[is_colored ? 1 : 0];
      if (!id) id = scene.materials.add(default_material(is_colored));
      primitive.material = id;
    }
  }
  part_back_to_back_faces(scene);
}

}  // namespace diorama

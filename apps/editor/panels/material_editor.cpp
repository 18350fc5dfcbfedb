#include "panels/material_editor.hpp"

#include <numbers>

namespace diorama::editor {
namespace {

/// Rows that edit a copy of a material, and write each change back.
class MaterialRows {
 public:
  MaterialRows(Desk& desk, TextureGallery& gallery, MaterialId id)
      : material(desk.scene().materials[id]), desk_(desk), gallery_(gallery), id_(id) {}

  void number(const char* label, float& value, float least = 0, float most = 1) {
    keep_if(number_row(label, value, least, most));
  }
  void color(const char* label, float& red) { keep_if(color_row(label, {&red, 3})); }
  void flag(const char* label, bool& value) { keep_if(flag_row(label, value)); }

  void map(const char* label, const TextureMap& which) {
    size_t kind = 0;
    for_each_map(material, [&](const TextureMap& one) {
      if (&one == &which) gallery_.draw_map(desk_, label, id_, kind);
      ++kind;
    });
  }

  void keep_if(bool has_changed) {
    if (has_changed)
      desk_.adjust("Edit material", [&](Scene& scene) { scene.materials.edit(id_) = material; });
  }

  Material material;

 private:
  Desk& desk_;
  TextureGallery& gallery_;
  MaterialId id_;
};

void draw_surface(MaterialRows& rows) {
  Material& m = rows.material;
  rows.color("Base colour", m.base_color.r);
  rows.map("Colour map", m.base_color_map);
  if (m.specular_glossiness.enabled) {
    rows.color("Specular colour", m.specular_glossiness.specular.r);
    rows.number("Glossiness", m.specular_glossiness.glossiness);
    rows.map("Specular map", m.specular_glossiness.map);
  } else {
    rows.number("Metallic", m.metallic);
    rows.number("Roughness", m.roughness);
    rows.map("Metal, rough map", m.metallic_roughness_map);
  }
  rows.map("Normal map", m.normal_map);
  if (m.normal_map.texture) rows.number("Normal scale", m.normal_scale, -4, 4);
  rows.map("Occlusion map", m.occlusion_map);
  if (m.occlusion_map.texture) rows.number("Occlusion", m.occlusion_strength);

  constexpr std::string_view modes[] = {"opaque", "mask", "blend"};
  auto mode = static_cast<size_t>(m.alpha_mode);
  const bool has_changed = choice_row("Alpha mode", mode, modes);
  m.alpha_mode = static_cast<AlphaMode>(mode);
  rows.keep_if(has_changed);
  if (m.alpha_mode != AlphaMode::opaque) rows.number("Alpha", m.base_color.a);
  if (m.alpha_mode == AlphaMode::mask) rows.number("Cutoff", m.alpha_cutoff);
  rows.flag("Double-sided", m.double_sided);
  rows.flag("Unlit", m.unlit);
}

void draw_emission(MaterialRows& rows) {
  rows.color("Colour", rows.material.emissive.r);
  rows.number("Strength", rows.material.emissive_strength, 0, 1e6F);
  rows.map("Map", rows.material.emissive_map);
}

void draw_transmission(MaterialRows& rows) {
  Material& m = rows.material;
  rows.number("Clear", m.transmission.strength);
  rows.map("Clear map", m.transmission.strength_map);
  rows.number("Refraction", m.ior, 1, 3);
  rows.number("Thickness", m.volume.thickness, 0, 1e6F);
  rows.map("Thickness map", m.volume.thickness_map);
  rows.color("Tint", m.volume.attenuation_color.r);
  float distance = std::isinf(m.volume.attenuation_distance) ? 0 : m.volume.attenuation_distance;
  if (number_row("Tint distance", distance, 0, 1e6F)) {
    m.volume.attenuation_distance = distance > 0 ? distance : INFINITY;
    rows.keep_if(true);
  }
  rows.number("Dispersion", m.volume.dispersion, 0, 20);
  rows.number("Diffuse", m.diffuse_transmission.strength);
  rows.map("Diffuse map", m.diffuse_transmission.strength_map);
  rows.color("Diffuse colour", m.diffuse_transmission.color.r);
  rows.map("Colour map", m.diffuse_transmission.color_map);
}

void draw_reflection(MaterialRows& rows) {
  Material& m = rows.material;
  rows.number("Specular", m.specular.strength);
  rows.map("Specular map", m.specular.strength_map);
  rows.color("Colour", m.specular.color.r);
  rows.map("Colour map", m.specular.color_map);
  rows.number("Anisotropy", m.anisotropy.strength);
  rows.number("Its angle", m.anisotropy.rotation, -std::numbers::pi_v<float>,
              std::numbers::pi_v<float>);
  rows.map("Its map", m.anisotropy.map);
}

void draw_clearcoat(MaterialRows& rows) {
  Material::Clearcoat& coat = rows.material.clearcoat;
  rows.number("Strength", coat.strength);
  rows.map("Map", coat.strength_map);
  rows.number("Coat roughness", coat.roughness);
  rows.map("Roughness map", coat.roughness_map);
  rows.map("Coat normals", coat.normal_map);
}

void draw_sheen(MaterialRows& rows) {
  Material::Sheen& sheen = rows.material.sheen;
  rows.color("Colour", sheen.color.r);
  rows.map("Map", sheen.color_map);
  rows.number("Sheen roughness", sheen.roughness);
  rows.map("Roughness map", sheen.roughness_map);
}

void draw_iridescence(MaterialRows& rows) {
  Material::Iridescence& film = rows.material.iridescence;
  rows.number("Strength", film.strength);
  rows.map("Map", film.strength_map);
  rows.number("Refraction", film.ior, 1, 3);
  rows.number("Thinnest, nm", film.thinnest, 0, 2000);
  rows.number("Thickest, nm", film.thickest, 0, 2000);
  rows.map("Thickness map", film.thickness_map);
}

void draw_shadowing(MaterialRows& rows) {
  rows.flag("Casts", rows.material.casts_shadows);
  rows.flag("Receives", rows.material.receives_shadows);
}

void draw_missing_names(MaterialRows& rows) {
  std::vector<std::string>& names = rows.material.missing_textures;
  for (size_t i = 0; i < names.size(); ++i) {
    ImGui::PushID(static_cast<int>(i));
    row("Missing");
    const bool is_dismissed = icon_button(icon::close, "Stop listing it");
    ImGui::SameLine();
    wrapped_text(names[i], color::accent);
    ImGui::PopID();
    if (is_dismissed) names.erase(names.begin() + static_cast<ptrdiff_t>(i));
    rows.keep_if(is_dismissed);
  }
}

}  // namespace

void draw_material(Desk& desk, TextureGallery& gallery, MaterialId id) {
  MaterialRows rows(desk, gallery, id);
  rows.keep_if(text_field(row("Name"), "", rows.material.name));
  draw_missing_names(rows);
  draw_surface(rows);
  for (const auto& [title, draw] : {std::pair("Emission", &draw_emission),
                                    {"Transmission", draw_transmission},
                                    {"Reflection", draw_reflection},
                                    {"Clearcoat", draw_clearcoat},
                                    {"Sheen", draw_sheen},
                                    {"Iridescence", draw_iridescence},
                                    {"Shadows", draw_shadowing}}) {
    if (!ImGui::TreeNodeEx(title,
                           ImGuiTreeNodeFlags_SpanAvailWidth | ImGuiTreeNodeFlags_NoTreePushOnOpen))
      continue;
    ImGui::PushID(title);
    draw(rows);
    ImGui::PopID();
  }
}

}  // namespace diorama::editor

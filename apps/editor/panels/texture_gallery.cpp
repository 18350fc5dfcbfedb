#include "panels/texture_gallery.hpp"

#include <fmt/core.h>

namespace diorama::editor {
namespace {

auto& map_of(auto& material, size_t kind) {
  auto* found = &material.base_color_map;
  for_each_map(material, [&](auto& map) {
    if (kind-- == 0) found = &map;
  });
  return *found;
}

std::string texture_name(const Scene& scene, TextureId id) {
  const Texture* texture = scene.textures.find(id);
  if (texture == nullptr) return "None";
  if (!texture->name.empty()) return texture->name;
  const std::filesystem::path origin = texture->origin;
  return kind_of(origin) == FileKind::image ? origin.filename().string()
                                            : fmt::format("Texture {}", id.slot);
}

/// The texture keeps the file's own bytes.
void load_texture(Desk& desk, const std::filesystem::path& file, MaterialId material, size_t kind) {
  Session& session = desk.session;
  const auto work = [=, &desk, generation = session.generation()](
                        const ProgressCallback& /*progress*/) -> Jobs::Sequel {
    const Texture texture = read_texture(file);
    return [=, &desk] {
      if (desk.session.generation() != generation) return;
      desk.edit("Swap texture", [&](Scene& scene) {
        map_of(scene.materials.edit(material), kind).texture = scene.textures.add(texture);
      });
    };
  };
  session.jobs.start("texture", "Reading " + file.filename().string(), work,
                     session.notices.on_error());
}

}  // namespace

/// Null until it has been made.
const TextureGallery::Thumbnail* TextureGallery::find(Desk& desk, TextureId texture) {
  constexpr uint32_t side = 160;
  const Texture* source = desk.scene().textures.find(texture);
  if (source == nullptr) return nullptr;
  Thumbnail& known = thumbnails_[texture];
  if (known.source == *source) return &known;
  Jobs& jobs = desk.session.jobs;
  if (jobs.is_busy("thumbnail")) return nullptr;
  desk.canvas.erase(known.picture);
  known = {*source};
  const auto work = [&known, &desk,
                     copy = *source](const ProgressCallback& /*progress*/) -> Jobs::Sequel {
    return [&known, &desk, image = thumbnail(copy, side)] {
      known.picture = desk.canvas.add(image);
      known.shape = glm::vec2(image.width, image.height) /
                    static_cast<float>(std::max(image.width, image.height));
    };
  };
  // The renderer reports a texture that is damaged.
  jobs.start("thumbnail", "", work, [](const std::string& /*message*/) {});
  return nullptr;
}

bool TextureGallery::draw_tile(Desk& desk, TextureId texture, float side, bool is_chosen) {
  ImGui::PushID(static_cast<int>(texture.slot));
  const bool is_pressed = ImGui::Button("##tile", {side, side});
  ImGui::PopID();
  const glm::vec2 corner = from_gui(ImGui::GetItemRectMin());
  ImDrawList& paint = *ImGui::GetWindowDrawList();
  const Thumbnail* small = ImGui::IsItemVisible() ? find(desk, texture) : nullptr;
  if (small != nullptr && small->picture) {
    const glm::vec2 half = small->shape * (side / 2 - em(0.1F));
    paint.AddImage(texture_of(small->picture), to_gui(corner + side / 2 - half),
                   to_gui(corner + side / 2 + half));
  }
  if (is_chosen)
    paint.AddRect(to_gui(corner), to_gui(corner + side), color::accent, em(0.2F), 0, em(0.15F));
  return is_pressed;
}

void TextureGallery::draw_choices(Desk& desk, MaterialId material, size_t kind, TextureId present) {
  constexpr size_t columns = 5;
  std::optional<TextureId> chosen;
  if (ImGui::Button("None")) chosen = TextureId();
  ImGui::SameLine();
  if (ImGui::Button("From a file…")) {
    desk.files.ask({"Choose a texture",
                    "Open",
                    FileKind::image,
                    {},
                    {},
                    [=, &desk](const std::filesystem::path& file) {
                      load_texture(desk, file, material, kind);
                    }});
    ImGui::CloseCurrentPopup();
  }
  const std::vector<TextureId> all = desk.scene().textures.ids();
  for (size_t i = 0; i < all.size(); ++i) {
    if (i % columns != 0) ImGui::SameLine();
    if (draw_tile(desk, all[i], em(5), all[i] == present)) chosen = all[i];
    mark(fmt::format("texture {}", i));
    tooltip(texture_name(desk.scene(), all[i]));
  }
  if (!chosen) return;
  desk.edit("Swap texture",
            [&](Scene& scene) { map_of(scene.materials.edit(material), kind).texture = *chosen; });
  ImGui::CloseCurrentPopup();
}

void TextureGallery::draw_map(Desk& desk, const char* label, MaterialId material, size_t kind) {
  const TextureId texture = map_of(desk.scene().materials[material], kind).texture;
  ImGui::PushID(static_cast<int>(kind));
  row(label);
  bool is_pressed = draw_tile(desk, texture, ImGui::GetFrameHeight(), false);
  ImGui::SameLine(0, ImGui::GetStyle().ItemInnerSpacing.x);
  ImGui::PushStyleVar(ImGuiStyleVar_ButtonTextAlign, {0, 0.5F});
  ImGui::PushStyleColor(ImGuiCol_Button, color::field);
  const float room = ImGui::GetContentRegionAvail().x - em(1);
  is_pressed |=
      ImGui::Button(shortened(texture_name(desk.scene(), texture), room).c_str(), {-FLT_MIN, 0});
  ImGui::PopStyleColor();
  ImGui::PopStyleVar();
  mark(label);
  if (is_pressed) ImGui::OpenPopup("gallery");
  ImGui::SetNextWindowSizeConstraints({0, 0}, {em(32), em(26)});
  if (ImGui::BeginPopup("gallery")) {
    draw_choices(desk, material, kind, texture);
    ImGui::EndPopup();
  }
  ImGui::PopID();
}

}  // namespace diorama::editor

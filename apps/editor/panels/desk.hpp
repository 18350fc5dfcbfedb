#pragma once

#include "model/gizmo.hpp"
#include "panels/file_dialog.hpp"
#include "panels/widgets.hpp"
#include "session/session.hpp"
#include "window/gui.hpp"

namespace diorama::editor {

/// Something to be confirmed before it is done.
struct Question {
  std::string title;
  std::string details;
  std::vector<std::pair<std::string, std::function<void()>>> answers;  ///< Apart from "Cancel".
};

/// The viewport marks each `FaultKind`, by its value, and after those the missing textures.
inline constexpr size_t missing_texture_kind = fault_names.size();
inline constexpr size_t marked_kind_count = missing_texture_kind + 1;

/// What all panels share.
struct Desk {
  const Scene& scene() const { return session.document.scene(); }

  /// `Document::edit` and `adjust`, with failures shown.
  void edit(const std::string& label, const Document::Edit& change) const {
    session.notices.attempt([&] { session.document.edit(label, change); });
  }
  void adjust(const std::string& label, const Document::Edit& change) const {
    session.notices.attempt([&] { session.document.adjust(label, change); });
  }

  /// The one that the section tool holds, or null.
  Section* held_section() const {
    std::vector<Section>& all = session.look.sections;
    return tool == Tool::section && section_index < all.size() ? &all[section_index] : nullptr;
  }

  Session& session;
  Window& window;
  Canvas& canvas;

  FileDialog files;
  std::optional<Question> question;

  Tool tool = Tool::move;
  bool has_local_axes = false;
  Snapping snapping;
  bool places_sprites = false;
  FlipbookId flipbook;
  glm::ivec2 atlas_grid{4, 4};
  MaterialId picked_material;
  size_t section_index = 0;
  Measurement::Kind measuring = Measurement::Kind::distance;
  /// Those that the viewport marks. The health panel sets them in each frame that shows it.
  std::array<bool, marked_kind_count> marked_faults{};

  bool shows_panels = true;
  bool shows_timeline = false;
  bool shows_shortcuts = false;
  bool wants_analysis = false;
  bool wants_rename = false;
  bool wants_search = false;
  bool wants_quit = false;
  bool is_flying = false;
};

}  // namespace diorama::editor

#pragma once

#include <map>
#include <span>
#include <string>

#include <glm/vec2.hpp>
#include <glm/vec3.hpp>
#include <glm/vec4.hpp>
#include <imgui.h>
#include <imgui_stdlib.h>

#include "counts.hpp"
#include "window/lettering.hpp"
#include "window/theme.hpp"

// Widgets that return a bool return whether the user changed or pressed them.

namespace diorama::editor {

using cli::counted;
using cli::with_commas;

inline ImVec2 to_gui(glm::vec2 v) { return {v.x, v.y}; }
inline glm::vec2 from_gui(ImVec2 v) { return {v.x, v.y}; }

/// A part of the window, in pixels.
struct Area {
  glm::vec2 corner{0.0F};
  glm::vec2 size{0.0F};
};

/// Begins a window that fills `area`. End it with `ImGui::End`. The canvas is cleared to the
/// panels' colour, which on a CPU is far quicker than drawing their backgrounds.
void begin_panel(const char* name, const Area& area, ImGuiWindowFlags more = 0,
                 bool is_on_top = false);

/// Begins a box that floats at `place`, with its `anchor` there, and fits its contents. End it
/// likewise.
void begin_floating(const char* name, glm::vec2 place, glm::vec2 anchor);

/// Begins a modal popup in the middle, if it is open. End it with `ImGui::EndPopup`.
bool begin_dialog(const char* name, std::string_view title);
/// Escape presses it too.
bool cancel_button(const char* label = "Cancel");

/// Where named widgets lay in this frame, for programs that drive the editor.
std::map<std::string, glm::vec2>& landmarks();
/// Names the last widget.
void mark(const std::string& name);

void text(std::string_view words, ImU32 tint = color::text);
/// Wraps at `edge`, or if that is 0 at the window's.
void wrapped_text(std::string_view words, ImU32 tint = color::text, float edge = 0);
void tooltip(std::string_view words);
void heading(std::string_view words);
/// A heading that folds. Returns whether it is open.
bool section(const std::string& title, bool starts_open);

bool icon_button(const char* symbol, std::string_view tip, bool is_on = false);
/// One row of a list. Unlike a label, `words` may hold any characters.
bool list_item(std::string_view words, bool is_selected);

/// Writes `label` in the left column, and returns the hidden label of a widget that fills the
/// right.
std::string row(std::string_view label, std::string_view tip = {});
void fact_row(std::string_view label, std::string_view value);
bool flag_row(std::string_view label, bool& value);
bool number_row(std::string_view label, float& value, float least, float most);
/// It edits a linear colour as sRGB.
bool color_row(std::string_view label, std::span<float> linear);
bool choice_row(std::string_view label, size_t& chosen, std::span<const std::string_view> choices);
bool vector_row(std::string_view label, glm::dvec3& value, float speed);

/// The same without a label. A range that spans many decades drags in proportion.
bool number_field(const std::string& id, float& value, float least, float most);
bool choice_field(const std::string& id, size_t& chosen, std::span<const std::string_view> choices);
bool text_field(const std::string& id, const std::string& hint, std::string& value,
                ImGuiInputTextFlags flags = 0);
/// Begins a list that drops down, if it is open. End it with `ImGui::EndCombo`.
bool begin_list(const std::string& id, const std::string& shown);

/// Such as "Dual quaternion" for "dual_quaternion".
std::string as_title(std::string_view name);
/// With its middle left out if it is wider than `width`. Names often differ only at their ends.
std::string shortened(const std::string& words, float width);

}  // namespace diorama::editor

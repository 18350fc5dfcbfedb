#pragma once

#include <string_view>

#include <imgui.h>

// The interface's fonts hold Latin, Greek and Cyrillic. Other letters are too many for one atlas,
// so each is taken from an installed font once it is needed.

namespace diorama::editor {

/// Call it for any text from a file or the user. New letters show after the next `load_fonts`.
void need_letters(std::string_view text);
void need_letter(char32_t letter);
bool has_letters_to_load();

/// For `scale` pixels a point. The font atlas must then be built.
void load_fonts(float scale);

ImFont* bold_font();

}  // namespace diorama::editor

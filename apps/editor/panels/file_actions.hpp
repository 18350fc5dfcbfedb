#pragma once

#include "panels/desk.hpp"

// The questions and dialogs that go with files.

namespace diorama::editor {

/// Does `action` at once, or if that would lose edits, once the user has decided about them.
void after_asking_to_save(Desk& desk, const std::function<void()>& action);

void ask_to_open(Desk& desk);
void ask_to_add(Desk& desk);
void ask_for_environment(Desk& desk);
void ask_for_screenshot(Desk& desk);

/// `then` follows a save that succeeds.
void save(Desk& desk, const std::function<void()>& then = {});
void save_as(Desk& desk, const std::function<void()>& then = {});

/// Opens models, or with `adds` adds them; and lights the scene with an image.
void take_dropped(Desk& desk, const std::vector<std::filesystem::path>& files, bool adds);

void copy_render_command(Desk& desk);

}  // namespace diorama::editor

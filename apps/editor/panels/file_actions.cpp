#include "panels/file_actions.hpp"

#include <fmt/format.h>

#include "diorama/save.hpp"
#include "session/render_command.hpp"

namespace diorama::editor {
namespace {

using Path = std::filesystem::path;

Path beside_scene(const Desk& desk, const char* ending) {
  const Path& path = desk.session.path();
  return Path(path.empty() ? "scene" : path).replace_extension(ending);
}

}  // namespace

void after_asking_to_save(Desk& desk, const std::function<void()>& action) {
  if (!desk.session.document.is_modified()) return action();
  desk.question = {"Save your changes?",
                   "They are lost if you do not.",
                   {{"Save", [&desk, action] { save(desk, action); }}, {"Discard", action}}};
}

void ask_to_open(Desk& desk) {
  desk.files.ask(
      {"Open a model", "Open", FileKind::model, {}, desk.session.path(), [&](const Path& file) {
         after_asking_to_save(desk, [&desk, file] { desk.session.open({file}); });
       }});
}

void ask_to_add(Desk& desk) {
  desk.files.ask(
      {"Add a model to the scene", "Add", FileKind::model, {}, {}, [&](const Path& file) {
         desk.session.add(file);
       }});
}

void ask_for_environment(Desk& desk) {
  desk.files.ask({"Light the scene with a panorama",
                  "Open",
                  FileKind::image,
                  {},
                  desk.session.look.environment_file,
                  [&](const Path& file) { desk.session.load_environment(file); }});
}

void ask_for_screenshot(Desk& desk) {
  desk.files.ask({"Save a screenshot",
                  "Save",
                  FileKind::image,
                  {".png", ".jpg", ".webp", ".exr"},
                  beside_scene(desk, ".png").filename(),
                  [&](const Path& file) { desk.session.save_screenshot(file); }});
}

void save(Desk& desk, const std::function<void()>& then) {
  const Path path = desk.session.path();
  if (!scene_file_type(path)) return save_as(desk, then);
  const auto replace = [&desk, path, then] { desk.session.save(path, then); };
  const SourceInfo& source = desk.scene().source;
  std::error_code ignored;
  const bool is_the_source =
      !source.files.empty() && std::filesystem::equivalent(source.files.front(), path, ignored);
  std::vector<std::string> losses = source.warnings;
  for (const std::string& part : source.left_out) losses.push_back("It holds " + part + ".");
  if (!is_the_source || losses.empty()) return replace();
  losses.resize(std::min<size_t>(losses.size(), 5));
  desk.question = {
      fmt::format("Replace {}?", path.filename().string()),
      fmt::format("What could not be read from it would be lost.\n\n{}", fmt::join(losses, "\n")),
      {{"Save as…", [&desk, then] { save_as(desk, then); }}, {"Replace", replace}}};
}

void save_as(Desk& desk, const std::function<void()>& then) {
  const Path& path = desk.session.path();
  desk.files.ask({"Save the scene as GLB, glTF or .dio",
                  "Save",
                  FileKind::model,
                  {".glb", ".gltf", ".dio"},
                  scene_file_type(path) ? path : beside_scene(desk, ".glb"),
                  [&desk, then](const Path& file) { desk.session.save(file, then); }});
}

void take_dropped(Desk& desk, const std::vector<Path>& files, bool adds) {
  std::vector<Path> models;
  for (const Path& file : files) {
    if (kind_of(file) == FileKind::image) {
      desk.session.load_environment(file);
    } else if (adds) {
      desk.session.add(file);
    } else {
      models.push_back(file);
    }
  }
  if (!models.empty()) after_asking_to_save(desk, [&desk, models] { desk.session.open(models); });
}

void copy_render_command(Desk& desk) {
  ImGui::SetClipboardText(render_command(desk.session).c_str());
  std::string& news = desk.session.notices.news = "Copied the command";
  if (desk.session.document.is_modified()) news += ". Save, so that it renders your changes";
  if (!can_name_isolation(desk.session))
    news += ". It isolates only whole nodes with a name of their own, so it shows everything";
}

}  // namespace diorama::editor

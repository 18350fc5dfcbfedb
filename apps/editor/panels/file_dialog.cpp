#include "panels/file_dialog.hpp"

#include <algorithm>

#include <fmt/format.h>

#include "diorama/load.hpp"
#include "model/tree_rows.hpp"
#include "panels/widgets.hpp"

namespace diorama::editor {

namespace fs = std::filesystem;

FileKind kind_of(const fs::path& file) {
  const std::string ending = file.extension().string() + " ";
  if (ending == " ") return FileKind::other;
  if (is_model_file_name(file)) return FileKind::model;
  return contains_text(".png .jpg .jpeg .webp .hdr .exr .tga .bmp .gif .dds .ktx .ktx2 ", ending)
             ? FileKind::image
             : FileKind::other;
}

void FileDialog::ask(FileRequest request) {
  request_ = std::move(request);
  is_new_ = true;
  std::error_code ignored;
  if (request_.start.has_parent_path())
    folder_ = fs::absolute(request_.start, ignored).parent_path();
  enter(folder_.empty() ? fs::current_path(ignored) : folder_);
  name_ = request_.endings.empty() ? "" : request_.start.filename();
}

void FileDialog::enter(const fs::path& folder) {
  folder_ = (folder / "").lexically_normal();
  entries_.clear();
  to_replace_.clear();
  wants_focus_ = true;
  std::error_code error;
  for (fs::directory_iterator entry(folder_, error); entry != end(entry); entry.increment(error)) {
    std::error_code ignored;
    const Entry one{!entry->is_directory(ignored), entry->path().filename()};
    const bool is_wanted =
        !one.name.starts_with('.') && (!one.is_file || kind_of(one.name) == request_.kind);
    if (is_wanted || shows_all_) entries_.push_back(one);
  }
  std::ranges::sort(entries_);
  problem_ = error ? error.message() : "";
}

/// Returns whether a file was chosen.
bool FileDialog::choose() {
  const char* home = std::getenv("HOME");
  const bool is_at_home = name_.starts_with("~/") && home != nullptr;
  fs::path file = is_at_home ? fs::path(home) / name_.substr(2) : folder_ / name_;
  std::error_code ignored;
  wants_focus_ = true;
  if (fs::is_directory(file, ignored)) {
    enter(file);
    name_ = request_.endings.empty() ? "" : request_.start.filename();
    return false;
  }
  const std::vector<std::string>& endings = request_.endings;
  if (!endings.empty() && !file.has_extension()) file += endings.front();
  const bool exists = fs::exists(file, ignored);
  if (endings.empty() && !exists) {
    problem_ = "There is no such file.";
  } else if (!endings.empty() && std::ranges::count(endings, file.extension().string()) == 0) {
    problem_ = fmt::format("The name must end in {}.", fmt::join(endings, " or "));
  } else if (!endings.empty() && exists && std::exchange(to_replace_, file) != file) {
    problem_ =
        fmt::format("{} exists. {} again to replace it.", file.filename().string(), request_.verb);
  } else {
    request_.then(file);
    return true;
  }
  return false;
}

/// Returns whether one was double-clicked.
bool FileDialog::draw_entries() {
  bool is_chosen = false;
  ImGui::PushStyleColor(ImGuiCol_ChildBg, color::panel);
  ImGui::BeginChild("files", {0, -2 * ImGui::GetFrameHeightWithSpacing()}, true);
  ImGuiListClipper clipper;
  for (clipper.Begin(static_cast<int>(entries_.size())); clipper.Step();) {
    for (int i = clipper.DisplayStart; i < clipper.DisplayEnd; ++i) {
      const auto& [is_file, name] = entries_[i];
      if (!list_item(fmt::format("{}  {}", is_file ? icon::file : icon::folder, name),
                     name == name_))
        continue;
      name_ = name;
      is_chosen = ImGui::IsMouseDoubleClicked(ImGuiMouseButton_Left);
    }
  }
  ImGui::EndChild();
  ImGui::PopStyleColor();
  return is_chosen;
}

void FileDialog::draw() {
  if (std::exchange(is_new_, false)) ImGui::OpenPopup("file dialog");
  const glm::vec2 room = from_gui(ImGui::GetIO().DisplaySize);
  ImGui::SetNextWindowSize(to_gui(glm::min(glm::vec2(em(42), em(30)), 0.95F * room)));
  if (!begin_dialog("file dialog", request_.title)) return;
  if (icon_button(icon::up, "Up one folder")) enter(folder_ / "..");
  ImGui::SameLine();
  text(folder_.string(), color::dim);
  bool is_chosen = draw_entries();

  if (!ImGui::IsMouseDown(ImGuiMouseButton_Left) && std::exchange(wants_focus_, false))
    ImGui::SetKeyboardFocusHere();
  ImGui::SetNextItemWidth(-FLT_MIN);
  is_chosen |=
      text_field("##name", "A name or a path", name_, ImGuiInputTextFlags_EnterReturnsTrue);
  is_chosen |= ImGui::Button(request_.verb.c_str(), {em(5), 0});
  ImGui::SameLine();
  const bool is_cancelled = cancel_button();
  ImGui::SameLine();
  if (ImGui::Checkbox("All files", &shows_all_)) enter(folder_);
  ImGui::SameLine();
  text(problem_, color::accent);
  if (is_cancelled || (is_chosen && choose())) ImGui::CloseCurrentPopup();
  ImGui::EndPopup();
}

}  // namespace diorama::editor

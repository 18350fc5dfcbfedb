#include "session/model_folder.hpp"

#include <set>

#include "diorama/load.hpp"

namespace diorama::editor {

std::filesystem::path neighbouring_model(const std::filesystem::path& file, bool is_next) {
  std::set<std::string> names;
  std::error_code error;
  const std::filesystem::path folder = file.parent_path();
  for (std::filesystem::directory_iterator entry(folder / ".", error); entry != end(entry);
       entry.increment(error)) {
    const std::string name = entry->path().filename();
    if (!name.starts_with('.') && is_model_file_name(name) && entry->is_regular_file(error))
      names.insert(name);
  }
  names.erase(file.filename());
  if (names.empty()) return {};
  const auto after = names.upper_bound(file.filename());
  if (is_next) return folder / *(after == names.end() ? names.begin() : after);
  return folder / *std::prev(after == names.begin() ? names.end() : after);
}

}  // namespace diorama::editor

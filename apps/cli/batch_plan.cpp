#include "batch_plan.hpp"

#include <fstream>
#include <map>
#include <set>

#include <absl/strings/ascii.h>
#include <fmt/core.h>

#include "picture_output.hpp"

namespace diorama::cli {
namespace {

namespace fs = std::filesystem;

constexpr std::string_view model_field = "{model}";

std::set<fs::path> models_in_folder(const fs::path& folder) {
  std::set<fs::path> models;
  for (fs::recursive_directory_iterator entry(folder,
                                              fs::directory_options::skip_permission_denied);
       entry != end(entry); ++entry) {
    if (entry->path().filename().string().starts_with('.')) {
      entry.disable_recursion_pending();
    } else if (std::error_code ignored;
               is_model_file_name(*entry) && !entry->is_directory(ignored)) {
      models.insert(entry->path());
    }
  }
  return models;
}

std::set<fs::path> models_in_list(const fs::path& list) {
  std::ifstream lines(list);
  if (!lines)
    throw Error(
        fmt::format("{}: cannot read: {}", list.string(), std::generic_category().message(errno)));
  std::set<fs::path> models;
  for (std::string line; std::getline(lines, line);) {
    if (line.starts_with("\xEF\xBB\xBF")) line.erase(0, 3);
    line.erase(line.find_last_not_of(" \t\r") + 1);
    if (line.empty() || line[0] == '#') continue;
    std::error_code ignored;
    const fs::path beside = list.parent_path() / line;
    models.insert(fs::absolute(fs::exists(beside, ignored) || !fs::exists(line, ignored)
                                   ? beside
                                   : fs::path(line))
                      .lexically_normal());
  }
  return models;
}

fs::path common_folder(const std::set<fs::path>& models) {
  fs::path folder = models.begin()->parent_path();
  while (*models.rbegin()->lexically_relative(folder).begin() == "..")
    folder = folder.parent_path();
  return folder;
}

/// Some file systems ignore the case of letters.
std::string folded(const std::string& name) { return absl::AsciiStrToLower(name); }

Outputs named_for(Outputs outputs, const std::string& name) {
  for (fs::path* pattern : {&outputs.color, &outputs.depths, &outputs.normals, &outputs.ids,
                            &outputs.camera, &outputs.reference}) {
    std::string path = *pattern;
    for (size_t at = path.find(model_field); at != std::string::npos;
         at = path.find(model_field, at + name.size()))
      path.replace(at, model_field.size(), name);
    *pattern = path;
  }
  return outputs;
}

}  // namespace

void check_patterns(const BatchRequest& request) {
  playback_for(request.render);
  const Outputs& outputs = request.render.outputs;
  for (const std::string pattern :
       {outputs.color, outputs.depths, outputs.normals, outputs.ids, outputs.camera}) {
    if (!pattern.empty() && pattern.find(model_field) == std::string::npos)
      throw Error(fmt::format("'{}' needs {} in it, or every model would replace it", pattern,
                              model_field));
    if (pattern.find("}{") != std::string::npos)
      throw Error(fmt::format("'{}' needs something between its fields, such as _", pattern));
  }
}

std::vector<BatchItem> plan_batch(const BatchRequest& request) {
  const bool is_folder = fs::is_directory(request.source);
  const std::set<fs::path> models =
      is_folder ? models_in_folder(request.source) : models_in_list(request.source);
  if (models.empty()) throw Error(fmt::format("{}: holds no model", request.source.string()));
  const fs::path root = is_folder ? request.source : common_folder(models);
  const auto stem_of = [&](const fs::path& model) {
    return model.lexically_relative(root).replace_extension().string();
  };
  std::map<std::string, size_t> namesakes;
  for (const fs::path& model : models) ++namesakes[folded(stem_of(model))];

  std::set<std::string> taken;
  const auto claim = [&](const Outputs& outputs) {
    const std::vector<fs::path> files = files_of_frame(outputs, 0);
    if (std::ranges::any_of(files,
                            [&](const fs::path& file) { return taken.contains(folded(file)); }))
      return false;
    for (const fs::path& file : files) taken.insert(folded(file));
    return true;
  };
  std::vector<BatchItem> items;
  size_t position = 0;
  for (const fs::path& model : models) {
    std::string name = stem_of(model);
    if (namesakes[folded(name)] > 1) name += model.extension();
    std::ranges::replace(name, '{', '(');
    Outputs outputs = named_for(request.render.outputs, name);
    for (int copy = 2; !claim(outputs); ++copy)
      outputs = named_for(request.render.outputs, fmt::format("{}~{}", name, copy));
    if (position++ % request.shard_count == request.shard) items.push_back({model, outputs});
  }
  return items;
}

}  // namespace diorama::cli

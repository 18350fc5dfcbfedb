#include "batch_plan.hpp"

#include <absl/strings/ascii.h>
#include <fmt/core.h>

#include "model_search.hpp"
#include "output_names.hpp"

namespace diorama::cli {
namespace {

namespace fs = std::filesystem;

constexpr std::string_view model_field = "{model}";

/// Some file systems ignore the case of letters.
std::string folded(const std::string& name) { return absl::AsciiStrToLower(name); }

Outputs named_for(Outputs outputs, const std::string& name) {
  std::vector<fs::path*> patterns = patterns_of(outputs);
  patterns.push_back(&outputs.reference);
  for (fs::path* pattern : patterns) {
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
  if (!request.gallery.empty() && request.gallery.extension() != ".html" &&
      request.gallery.extension() != ".htm")
    throw Error(fmt::format("the gallery '{}' must end in .html", request.gallery.string()));
  Outputs outputs = request.render.outputs;
  for (const fs::path* path : patterns_of(outputs)) {
    const std::string pattern = *path;
    if (!pattern.empty() && pattern.find(model_field) == std::string::npos)
      throw Error(fmt::format("'{}' needs {} in it, or every model would replace it", pattern,
                              model_field));
    if (pattern.find("}{") != std::string::npos)
      throw Error(fmt::format("'{}' needs something between its fields, such as _", pattern));
  }
}

BatchPlan plan_batch(const BatchRequest& request) {
  const FoundModels found = find_models(request.sources);
  const std::set<fs::path>& models = found.models;
  if (models.empty() && !found.faults.empty()) {
    const auto& [entry, fault] = *found.faults.begin();
    throw Error(fmt::format("{}: holds no model; {}: {}", request.sources.front().string(),
                            entry.string(), fault));
  }
  if (models.empty())
    throw Error(fmt::format("{}: holds no model", request.sources.front().string()));
  const auto stem_of = [&](const fs::path& model) {
    return model.lexically_relative(found.root).replace_extension().string();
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
  const std::string pattern = request.render.outputs.color;
  BatchPlan plan{.lists = found.lists,
                 .root = found.root,
                 .folder = fs::path(pattern.substr(0, pattern.find('{'))).parent_path()};
  if (request.shard == 0) plan.faults = found.faults;
  for (const fs::path& model : models) {
    std::string name = stem_of(model);
    if (namesakes[folded(name)] > 1) name += model.extension();
    std::ranges::replace(name, '{', '(');
    Outputs outputs = named_for(request.render.outputs, name);
    for (int copy = 2; !claim(outputs); ++copy)
      outputs = named_for(request.render.outputs, fmt::format("{}~{}", name, copy));
    if (plan.all.size() % request.shard_count == request.shard)
      plan.own.push_back({model, outputs});
    plan.all.push_back({model, outputs});
  }
  return plan;
}

}  // namespace diorama::cli

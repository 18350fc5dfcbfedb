#include "model_search.hpp"

#include <deque>
#include <fstream>
#include <sstream>

#include <absl/strings/str_replace.h>
#include <fmt/core.h>
#include <fnmatch.h>
#include <glob.h>

#include "diorama/load.hpp"
#include "list_text.hpp"

namespace diorama::cli {
namespace {

namespace fs = std::filesystem;

bool lies_in(const fs::path& folder, const fs::path& path) {
  return std::ranges::mismatch(folder, path).in1 == folder.end();
}

/// Absolute, and without a final slash.
fs::path in_full(const fs::path& path) {
  const fs::path full = fs::absolute(path.empty() ? "." : path).lexically_normal();
  return full.has_filename() ? full : full.parent_path();
}

/// Links wait until no real folder is left, so a folder that has both kinds of name keeps its own.
void add_folder(const fs::path& top, FoundModels& found) {
  std::error_code error;
  const fs::path real_top = fs::canonical(top, error);
  std::set<fs::path> visited;
  for (std::deque folders{top}; !folders.empty();) {
    const fs::path folder = std::move(folders.front());
    folders.pop_front();
    const fs::path real = fs::canonical(folder, error);
    const bool leads_up = real != real_top && lies_in(real, real_top);
    if (!error && (leads_up || !visited.insert(real).second)) continue;

    std::set<fs::directory_entry> entries;
    for (fs::directory_iterator one(folder, error); !error && one != end(one); one.increment(error))
      entries.insert(*one);
    if (error) found.faults[folder] = "cannot read: " + error.message();
    for (const fs::directory_entry& entry : entries) {
      if (entry.path().filename().native().starts_with('.')) continue;
      if (entry.is_directory(error)) {
        folders.insert(entry.is_symlink(error) ? folders.end() : folders.begin(), entry.path());
      } else if (is_model_file_name(entry)) {
        found.models.insert(entry.path());
      }
    }
  }
}

/// The models that a shell's pattern matches from `home`. Here `**` stands for any folders.
std::set<fs::path> match_models(const fs::path& home, const std::string& pattern) {
  const std::string literal_home = absl::StrReplaceAll(
      home.native(), {{"\\", "\\\\"}, {"*", "\\*"}, {"?", "\\?"}, {"[", "\\["}});
  const std::string whole = (literal_home / fs::path(pattern)).lexically_normal();
  const size_t deep = whole.find("**");
  const std::string shallow = deep == whole.npos ? whole : whole.substr(0, whole.rfind('/', deep));
  glob_t matches{};
  glob(shallow.c_str(), GLOB_NOSORT, nullptr, &matches);
  FoundModels found;
  for (const fs::path match : std::span(matches.gl_pathv, matches.gl_pathc)) {
    std::error_code ignored;
    const bool is_folder = fs::is_directory(match, ignored);
    if (deep != whole.npos && is_folder) add_folder(match, found);
    if (!is_folder && is_model_file_name(match)) found.models.insert(match);
  }
  globfree(&matches);
  const std::string loose = absl::StrReplaceAll(whole, {{"**/", "*"}});
  std::erase_if(found.models, [&](const fs::path& model) {
    return deep != whole.npos && fnmatch(loose.c_str(), model.c_str(), 0) != 0;
  });
  return std::move(found.models);
}

/// An entry is sought beside its list, in `home`, and then in the current folder.
void add_entry(const std::string& entry, const fs::path& home, FoundModels& found) {
  const std::vector<std::string> readings = readings_of(entry);
  const std::array homes{home, in_full("")};
  for (const std::string& reading : readings) {
    for (const fs::path& folder : homes) {
      std::error_code ignored;
      if (!fs::is_regular_file(folder / reading, ignored)) continue;
      found.models.insert(in_full(folder / reading));
      return;
    }
  }
  const std::string& plain = readings.back();
  const bool is_pattern = plain.find_first_of("*?[") != std::string::npos;
  for (size_t i = 0; is_pattern && i < homes.size(); ++i) {
    std::set<fs::path> matches = match_models(homes.at(i), plain);
    if (!matches.empty()) return found.models.merge(matches);
  }
  if (!is_pattern && is_model_file_name(plain)) {
    found.models.insert(in_full(home / plain));
  } else {
    found.faults[plain] = is_pattern ? "matches no model" : "is in the list, but is no model file";
  }
}

/// It may be a pipe.
std::string read_list(const fs::path& list) {
  std::ifstream file(list == "-" ? "/dev/stdin" : list, std::ios::binary);
  if (!file) {
    throw Error(ErrorKind::io, fmt::format("{}: cannot read: {}", list.string(),
                                           std::generic_category().message(errno)));
  }
  return (std::ostringstream() << file.rdbuf()).str();
}

void add_file(const fs::path& file, FoundModels& found) {
  if (is_model_file_name(file)) return add_entry(file, in_full(""), found);
  const std::optional<std::vector<std::string>> entries = split_list(read_list(file));
  if (!entries) return add_entry(file, in_full(""), found);
  found.lists.insert(file);
  for (const std::string& entry : *entries) add_entry(entry, in_full(file.parent_path()), found);
}

}  // namespace

FoundModels find_models(std::span<const fs::path> sources) {
  FoundModels found;
  std::error_code ignored;
  if (sources.size() == 1 && fs::is_directory(sources.front(), ignored)) {
    found.root = sources.front();
    add_folder(found.root, found);
    return found;
  }
  const auto widen_root = [&](const fs::path& folder) {
    if (found.root.empty()) found.root = folder;
    while (!lies_in(found.root, folder)) found.root = found.root.parent_path();
  };
  for (const fs::path& source : sources) {
    if (fs::is_directory(source, ignored)) {
      add_folder(in_full(source), found);
      widen_root(in_full(source));
    } else {
      add_file(source, found);
    }
  }
  for (const fs::path& model : found.models) widen_root(model.parent_path());
  return found;
}

}  // namespace diorama::cli

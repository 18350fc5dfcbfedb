#include "session/shader_reload.hpp"

#include <cstdio>
#include <cstring>
#include <fstream>
#include <set>

#include <fmt/core.h>

#include "counts.hpp"
#include "session/shell.hpp"

namespace diorama::editor {
namespace {

namespace fs = std::filesystem;

/// Whether a shader is one of `files`, or includes one.
bool depends_on(const fs::path& shader, const fs::path& folder, std::span<const fs::path> files) {
  constexpr std::string_view start = "#include \"";
  std::set<fs::path> found{shader};
  for (std::vector<fs::path> unread{shader}; !unread.empty();) {
    std::ifstream source(unread.back());
    unread.pop_back();
    for (std::string line; std::getline(source, line);) {
      if (!line.starts_with(start)) continue;
      const fs::path included =
          folder / line.substr(start.size(), line.find('"', start.size()) - start.size());
      if (found.insert(included).second) unread.push_back(included);
    }
  }
  return std::ranges::any_of(files, [&](const fs::path& file) { return found.contains(file); });
}

/// With the compiler of the build. Debian 12's shaderc library cannot be linked.
std::vector<uint32_t> compile_shader(const fs::path& shader, const fs::path& folder) {
  const std::string command = fmt::format("glslc --target-env=vulkan1.3 -O -w -I {} -o - {} 2>&1",
                                          shell_word(folder), shell_word(shader));
  FILE* pipe = popen(command.c_str(), "re");
  if (pipe == nullptr) throw Error("cannot start glslc");
  std::string output;
  for (int byte = 0; (byte = std::fgetc(pipe)) != EOF;) output.push_back(static_cast<char>(byte));
  if (pclose(pipe) != 0) throw Error(output);
  std::vector<uint32_t> code(output.size() / sizeof(uint32_t));
  std::memcpy(code.data(), output.data(), code.size() * sizeof(uint32_t));
  return code;
}

}  // namespace

ShaderReload::ShaderReload(fs::path folder) : folder_(std::move(folder)) {
  std::vector<fs::path> files;
  std::error_code ignored;
  for (const fs::path& file : fs::recursive_directory_iterator(folder_, ignored)) {
    const fs::path ending = file.extension();
    const bool is_shader =
        ending == ".vert" || ending == ".mesh" || ending == ".frag" || ending == ".comp";
    if (is_shader) shaders_.push_back(file);
    if (is_shader || ending == ".glsl" || ending == ".h") files.push_back(file);
  }
  if (shaders_.empty())
    throw Error(fmt::format("{}: holds no shaders; give a checkout's src/", folder_.string()));
  watch_ = FileWatch(files);
}

void ShaderReload::poll(Jobs& jobs, LiveView& live, Notices& notices) {
  if (jobs.is_busy("shaders")) return;
  const std::vector<fs::path> changed = watch_.poll();
  if (changed.empty()) return;
  failed_.insert(failed_.end(), changed.begin(), changed.end());

  // All must compile before any is used, since they share structures.
  const auto compile = [&, files = failed_](const ProgressCallback& progress) -> Jobs::Sequel {
    std::map<std::string, std::vector<uint32_t>> codes;
    for (size_t i = 0; i < shaders_.size(); ++i) {
      progress({"", i, shaders_.size()});
      if (depends_on(shaders_[i], folder_, files))
        codes[shaders_[i].filename()] = compile_shader(shaders_[i], folder_);
    }
    return [&, codes] {
      failed_.clear();
      notices.shader_error.clear();
      notices.news = "Reloaded " + cli::counted(codes.size(), "shaders");
      live.ask([codes](Renderer& renderer, const Scene& /*scene*/) {
        for (const auto& [name, code] : codes) renderer.replace_shader(name, code);
        return nullptr;
      });
      live.redraw();
    };
  };
  jobs.start("shaders", "Compiling shaders", compile,
             [&](const std::string& message) { notices.shader_error = message; });
}

}  // namespace diorama::editor

#include "session/recovery_folder.hpp"

#include <fstream>
#include <iomanip>
#include <map>
#include <sstream>

#include <fcntl.h>
#include <sys/file.h>
#include <unistd.h>

#include "diorama/files.hpp"
#include "diorama/load.hpp"
#include "diorama/save.hpp"
#include "session/state_folder.hpp"

namespace diorama::editor {
namespace {

constexpr const char* scene_name = "scene.dio";
/// What a baked file does not keep: on each line a key, and a quoted value of any bytes.
constexpr const char* note_name = "source.txt";

std::vector<std::string> noted(const std::filesystem::path& folder, std::string_view wanted) {
  std::ifstream note(folder / note_name);
  std::vector<std::string> values;
  for (std::string key, value; note >> key >> std::quoted(value);) {
    if (key == wanted) values.push_back(value);
  }
  return values;
}

}  // namespace

RecoveryFolder::RecoveryFolder(std::filesystem::path path)
    : path_(std::move(path)),
      descriptor_(::open(path_.c_str(), O_RDONLY | O_DIRECTORY | O_CLOEXEC)),
      is_locked_(descriptor_ >= 0 && flock(descriptor_, LOCK_EX | LOCK_NB) == 0) {}

RecoveryFolder::~RecoveryFolder() {
  if (descriptor_ >= 0) ::close(descriptor_);
}

std::shared_ptr<RecoveryFolder> RecoveryFolder::create() {
  const std::filesystem::path all = state_path("recovery");
  if (all.empty()) throw Error("neither XDG_STATE_HOME nor HOME is set");
  std::error_code error;
  std::filesystem::create_directories(all, error);
  std::string name = all / "XXXXXX";
  if (!error && mkdtemp(name.data()) == nullptr) error.assign(errno, std::generic_category());
  if (error) throw Error(all.string() + ": " + error.message());
  return std::make_shared<RecoveryFolder>(name);
}

std::shared_ptr<RecoveryFolder> RecoveryFolder::claim_lost() {
  std::multimap<std::filesystem::file_time_type, std::filesystem::path, std::greater<>> by_age;
  std::error_code error;
  for (std::filesystem::directory_iterator entry(state_path("recovery"), error);
       entry != end(entry); entry.increment(error)) {
    const auto written = std::filesystem::last_write_time(entry->path() / scene_name, error);
    if (!error) by_age.emplace(written, entry->path());
  }
  for (const auto& [written, path] : by_age) {
    if (auto folder = std::make_shared<RecoveryFolder>(path); folder->is_locked_) return folder;
  }
  return nullptr;
}

void RecoveryFolder::write(Scene scene, const std::filesystem::path& origin,
                           const ProgressCallback& progress) const {
  std::ostringstream note;
  if (!origin.empty()) note << "origin " << std::filesystem::absolute(origin) << '\n';
  for (const std::filesystem::path& file : scene.source.files)
    note << "file " << std::filesystem::absolute(file) << '\n';
  for (const std::string& words : scene.source.warnings)
    note << "warning " << std::quoted(words) << '\n';
  for (const std::string& words : scene.source.left_out)
    note << "left_out " << std::quoted(words) << '\n';
  write_file(path_ / note_name, std::as_bytes(std::span(note.view())));
  scene.source.transient_errors.clear();  // The edits are worth more than a missing texture.
  save_scene(scene, path_ / scene_name, {.progress = progress});
}

Scene RecoveryFolder::read(const ProgressCallback& progress) const {
  Scene scene = load_scene(path_ / scene_name, {.progress = progress});
  const std::vector<std::string> files = noted(path_, "file");
  scene.source.files.assign(files.begin(), files.end());
  scene.source.warnings = noted(path_, "warning");
  scene.source.left_out = noted(path_, "left_out");
  return scene;
}

std::filesystem::path RecoveryFolder::origin() const {
  const std::vector<std::string> values = noted(path_, "origin");
  return values.empty() ? "" : values.front();
}

void RecoveryFolder::remove() const {
  std::error_code ignored;
  std::filesystem::remove_all(path_, ignored);
}

}  // namespace diorama::editor

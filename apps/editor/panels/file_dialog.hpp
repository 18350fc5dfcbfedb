#pragma once

#include <filesystem>
#include <functional>
#include <string>
#include <vector>

namespace diorama::editor {

enum class FileKind : uint8_t { model, image, other };

/// By its extension.
FileKind kind_of(const std::filesystem::path& file);

struct FileRequest {
  std::string title;
  std::string verb;  ///< On the button.
  FileKind kind = FileKind::model;
  /// To write a file, the endings that it may have. The first is added to a name without one.
  std::vector<std::string> endings;
  std::filesystem::path start;  ///< In its folder, and when writing with its name.
  std::function<void(const std::filesystem::path&)> then;
};

/// Asks for a file to read or write, within the window.
class FileDialog {
 public:
  void ask(FileRequest request);
  void draw();

 private:
  struct Entry {
    bool is_file;
    std::string name;

    friend auto operator<=>(const Entry&, const Entry&) = default;
  };

  void enter(const std::filesystem::path& folder);
  bool draw_entries();
  bool choose();

  FileRequest request_;
  bool is_new_ = false;
  bool wants_focus_ = false;
  bool shows_all_ = false;
  std::filesystem::path folder_;
  std::vector<Entry> entries_;
  std::string name_;
  std::string problem_;
  std::filesystem::path to_replace_;  // The user has been told that it exists.
};

}  // namespace diorama::editor

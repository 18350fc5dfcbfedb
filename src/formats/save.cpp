#include "diorama/save.hpp"

#include <absl/cleanup/cleanup.h>
#include <absl/strings/ascii.h>
#include <fmt/format.h>

#include "base/bytes.hpp"
#include "base/fail.hpp"
#include "base/file.hpp"
#include "base/hash.hpp"
#include "formats/baked/scene_file.hpp"
#include "formats/file_names.hpp"
#include "formats/gltf/export/export.hpp"
#include "formats/uri.hpp"

namespace diorama {
namespace {

namespace fs = std::filesystem;

/// The files that go beside a .gltf. None ever replaces a file with other contents, which an
/// earlier export or another model may need; it takes a longer name instead.
class SideFileSet {
 public:
  explicit SideFileSet(const fs::path& main) : folder_(main.parent_path()), stem_(main.stem()) {}

  /// Returns the URI.
  std::string add(std::string_view suffix, std::vector<Bytes> pieces) {
    const uint64_t hash =
        hash_pieces(std::vector<std::span<const std::byte>>(pieces.begin(), pieces.end()));
    const auto holds_it = [&](const fs::path& path) {
      std::error_code ignored;
      return fs::is_regular_file(path, ignored) && hash_bytes(map_file(path)) == hash;
    };
    std::string name = fmt::format("{}{}", stem_, suffix);
    std::error_code ignored;
    if (fs::exists(fs::symlink_status(folder_ / name, ignored)) && !holds_it(folder_ / name)) {
      name = fmt::format("{}-{:016x}{}", stem_, hash, suffix);
    }
    if (!holds_it(folder_ / name)) files_.emplace_back(folder_ / name, std::move(pieces));
    return percent_encode(name);
  }

  /// Writes these files and then the one that names them. On failure it removes what it wrote.
  void write_with(const fs::path& main, std::span<const Bytes> pieces,
                  const ProgressCallback& progress) const {
    size_t written = 0;
    absl::Cleanup undo = [&] {
      std::error_code ignored;
      for (size_t i = 0; i < written; ++i) fs::remove(files_[i].first, ignored);
    };
    for (; written < files_.size(); ++written)
      write_file(files_[written].first, files_[written].second, progress);
    write_file(main, pieces, progress);
    std::move(undo).Cancel();
  }

 private:
  fs::path folder_;
  std::string stem_;
  std::vector<std::pair<fs::path, std::vector<Bytes>>> files_;
};

}  // namespace

std::optional<SceneFileType> scene_file_type(const fs::path& path) {
  const std::string extension = lower_case_extension(path);
  if (extension == ".gltf") return SceneFileType::gltf;
  if (extension == ".glb") return SceneFileType::glb;
  if (extension == ".dio") return SceneFileType::dio;
  return std::nullopt;
}

std::vector<std::string> save_scene(const Scene& scene, const fs::path& path,
                                    const SaveOptions& options) {
  const std::optional<SceneFileType> type = scene_file_type(path);
  if (!type) fail(ErrorKind::usage, "{}: the name must end in .gltf, .glb or .dio", path.string());
  if (type == SceneFileType::dio && !scene.source.transient_errors.empty()) {
    fail(ErrorKind::io, "{}: not written, since a part of the scene could not be read: {}",
         path.string(), scene.source.transient_errors.front());
  }
  if (options.progress) options.progress({"encoding", 0, 1});
  Warnings warnings;
  for (const std::string& lost : scene.source.left_out) warnings.add("leaves out {}", lost);
  SideFileSet side_files(path);
  const std::vector<Bytes> pieces = with_context(path.string(), [&] {
    if (type == SceneFileType::dio) return baked::assemble(baked::to_sections(scene));
    if (type == SceneFileType::glb) return gltf::export_scene(scene, warnings);
    return gltf::export_scene(scene, warnings, std::bind_front(&SideFileSet::add, &side_files));
  });

  std::vector<std::string> messages = warnings.take();
  if (options.strict && !messages.empty()) {
    fail("{}: not written, since it {}", path.string(), fmt::join(messages, "; it "));
  }
  side_files.write_with(path, pieces, options.progress);
  for (std::string& message : messages) message = fmt::format("{}: {}", path.string(), message);
  return messages;
}

Bytes encode_scene(const Scene& scene) {
  const std::vector<Bytes> pieces = baked::assemble(baked::to_sections(scene));
  size_t size = 0;
  for (const Bytes& piece : pieces) size += piece.size();
  return Bytes::build(size, [&](std::span<std::byte> file) {
    auto end = file.begin();
    for (const Bytes& piece : pieces) end = std::ranges::copy(piece, end).out;
  });
}

}  // namespace diorama

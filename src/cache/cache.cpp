#include "diorama/cache.hpp"

#include <algorithm>
#include <charconv>
#include <cstdlib>
#include <cstring>

#include "base/disk_cache.hpp"
#include "base/file.hpp"
#include "base/hash.hpp"
#include "base/warnings.hpp"
#include "diorama/source_stamp.hpp"
#include "diorama/version.hpp"
#include "formats/baked/record_reader.hpp"
#include "formats/baked/record_writer.hpp"
#include "formats/baked/scene_file.hpp"
#include "formats/up_axis.hpp"

namespace diorama {

namespace fs = std::filesystem;

/// A cache entry is a baked scene with one more section, which says what it was made from.
struct Provenance {
  static constexpr baked::Tag tag = baked::make_tag("FROM");

  std::string key;
  fs::path model;  ///< As it was spelled, which is how the warnings spell it.
  std::vector<Fingerprint> files;
  SourceInfo source;
  /// It is not in the key, since most formats give the same bake either way.
  bool usual_up = false;
};

// These are found by argument-dependent lookup.
namespace baked {
void fields(auto& archive, Is<Fingerprint> auto& r) { archive(r.path, r.contents, r.status); }
void fields(auto& archive, Is<SourceInfo::Reference> auto& r) {
  archive(r.name, r.named_in, r.found);
}
void fields(auto& archive, Is<Provenance> auto& r) {
  archive(r.key, r.model, r.files, r.source.format, r.source.generator, r.source.copyright,
          r.source.files, r.source.references, r.source.extensions, r.source.scenes,
          r.source.left_out, r.source.warnings, r.source.outside_files, r.usual_up);
}
}  // namespace baked

namespace {

/// Raise this whenever a reader or the bake changes its result within one version of Diorama.
constexpr int bake_revision = 7;

/// Everything but the files' contents that decides the bake.
std::string make_key(const fs::path& path, const LoadOptions& load, const BakeOptions& bake) {
  std::error_code ignored;
  const fs::path folder = fs::weakly_canonical(fs::absolute(path).parent_path(), ignored);
  const fs::path root =
      load.asset_root.empty() ? "" : fs::weakly_canonical(load.asset_root, ignored);
  return fmt::format("{} {} {} {} {} {} {} {}\n{}\n{}\n{}", version(), bake_revision,
                     load.scene_index ? int64_t{*load.scene_index} : -1,
                     load.up ? static_cast<int>(*load.up) : -1, load.tessellation,
                     bake.max_texture_size, bake.compress_textures, bake.merge_by_material,
                     root.string(), load.archive_entry, (folder / path.filename()).string());
}

std::optional<Scene> find(const fs::path& entry, const std::string& key, const fs::path& path,
                          const LoadOptions& load) try {
  const Bytes file = map_file(entry);
  const baked::Container container = baked::open(file);
  Budget budget;
  budget.add_input(file.size());
  Provenance provenance;
  baked::RecordReader(container[Provenance::tag], {}, Scene(), budget)(provenance);
  if (provenance.key != key || provenance.source.files.empty() ||
      !SourceStamp{provenance.files, provenance.source.references}.is_current(path, load)) {
    return std::nullopt;
  }

  if (provenance.usual_up != load.usual_up && usual_up_axis(provenance.source)) return std::nullopt;
  Scene scene = baked::read_scene(container, budget);
  scene.source = std::move(provenance.source);
  scene.source.files.front() = path;
  const std::string& spelled = provenance.model.native();
  for (std::string& warning : scene.source.warnings) {
    if (warning.starts_with(spelled + ":")) warning.replace(0, spelled.size(), path.native());
  }
  mark_cache_entry_used(entry);
  return scene;
} catch (const Error&) {
  return std::nullopt;
}

/// A bake that someone saved has no provenance.
bool is_cached_bake(const fs::path& path) try {
  return !baked::open(map_file(path))[Provenance::tag].empty();
} catch (const Error&) {
  return false;
}

void store(const Scene& scene, const Provenance& provenance, const fs::path& entry,
           uint64_t max_bytes) {
  std::vector<baked::Section> sections = baked::to_sections(scene);
  baked::RecordWriter writer(scene);
  writer(provenance);
  sections.push_back({Provenance::tag, false, {writer.take_records()}});
  const std::vector<Bytes> pieces = baked::assemble(sections);

  uint64_t size = 0;
  for (const Bytes& piece : pieces) size += piece.size();
  std::error_code ignored;
  fs::remove(entry, ignored);
  trim_cache_folder(entry.parent_path(), size <= max_bytes ? max_bytes - size : max_bytes,
                    is_cached_bake);
  if (size > max_bytes) fail("its {} bytes exceed the cache's limit of {}", size, max_bytes);
  fs::create_directories(entry.parent_path(), ignored);
  write_file(entry, pieces);
  // Another process may have stored one too.
  trim_cache_folder(entry.parent_path(), max_bytes, is_cached_bake);
}

fs::path entry_for(const std::string& key, const CacheOptions& cache) {
  return cache.folder / "bakes" /
         fmt::format("{:016x}.dio", hash_bytes(std::as_bytes(std::span(key))));
}

}  // namespace

std::optional<Scene> find_cached(const fs::path& path, const LoadOptions& load,
                                 const CacheOptions& cache) {
  if (cache.folder.empty()) return std::nullopt;
  const std::string key = make_key(path, load, cache.bake);
  return find(entry_for(key, cache), key, path, load);
}

Scene load_cached(const fs::path& path, const LoadOptions& load, const CacheOptions& cache) {
  if (baked::recognises(map_file(path))) return load_scene(path, load);
  if (std::optional<Scene> scene = find_cached(path, load, cache)) return std::move(*scene);

  const std::string key = make_key(path, load, cache.bake);
  const auto load_start = std::chrono::system_clock::now();
  Scene scene = bake(load_scene(path, load), cache.bake);
  try {
    if (cache.folder.empty()) fail("there is no cache folder");
    if (!scene.source.transient_errors.empty()) fail("a part of it could not be read");
    if (const std::optional<SourceStamp> stamp = SourceStamp::take(scene.source, load_start))
      store(scene, {key, path, stamp->files, scene.source, load.usual_up}, entry_for(key, cache),
            cache.max_bytes);
  } catch (const Error& error) {
    scene.source.warnings.push_back(
        fmt::format("{}: its bake was not kept: {}", path.string(), error.what()));
  }
  return scene;
}

uint64_t default_cache_limit() {
  uint32_t mebibytes = 8192;
  if (const char* const text = std::getenv("DIORAMA_CACHE_LIMIT"))
    std::from_chars(text, text + std::strlen(text), mebibytes);
  return uint64_t{mebibytes} << 20;
}

}  // namespace diorama

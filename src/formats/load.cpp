#include "diorama/load.hpp"

#include <new>

#include <absl/strings/ascii.h>

#include "base/bytes.hpp"
#include "base/fail.hpp"
#include "base/file.hpp"
#include "base/parallel.hpp"
#include "formats/baked/scene_file.hpp"
#include "formats/compact.hpp"
#include "formats/diagnose.hpp"
#include "formats/encoding.hpp"
#include "formats/fbx/reader.hpp"
#include "formats/file_names.hpp"
#include "formats/gltf/reader.hpp"
#include "formats/helper/reader.hpp"
#include "formats/obj/reader.hpp"
#include "formats/off/reader.hpp"
#include "formats/ply/reader.hpp"
#include "formats/points/las.hpp"
#include "formats/points/text_cloud.hpp"
#include "formats/splats/splat_file.hpp"
#include "formats/splats/spz.hpp"
#include "formats/stl/reader.hpp"
#include "formats/text.hpp"
#include "formats/up_axis.hpp"
#include "formats/vrml/reader.hpp"

namespace diorama {
namespace {

struct Format {
  bool (*recognises)(std::span<const std::byte> file);
  /// Returns valid primitives, of which some may be empty.
  Scene (*read)(const Bytes& file, LoadContext& context);
};

// A binary STL may start with anything, but its exact size gives it away, so it goes first.
constexpr Format formats[] = {
    {stl::recognises, stl::read}, {gltf::recognises, gltf::read}, {fbx::recognises, fbx::read},
    {ply::recognises, ply::read}, {las::recognises, las::read},   {vrml::recognises, vrml::read},
    {spz::recognises, spz::read}, {off::recognises, off::read},   {obj::recognises, obj::read}};

bool is_plain_text(const Bytes& file) {
  return std::ranges::all_of(as_text(file).substr(0, 64), [](char c) {
    return absl::ascii_isprint(c) || absl::ascii_isspace(c);
  });
}

/// The start of these files may be anything, so their name is the last clue.
Scene read_by_name(const std::string& extension, const Bytes& file, LoadContext& context) {
  if (extension == ".obj") return obj::read(file, context);
  if (extension == ".stl") return stl::read(file, context);
  if (extension == ".xyz" || extension == ".pts") return text_cloud::read(file, context);
  if (extension == ".splat") return splat_file::read(file, context);
  fail(ErrorKind::unsupported, "is not a model in any format that Diorama reads");
}

Scene read_model(const Bytes& file, LoadContext& context) {
  const std::string extension = lower_case_extension(context.model_name());
  // Its first bytes are a float's, which may look like any short signature.
  if (extension == ".splat" && file.size() % splat_file::record_size == 0 && !is_plain_text(file) &&
      !ply::recognises(file))
    return splat_file::read(file, context);
  const Bytes narrow = narrow_text(file);
  for (const Format& format : formats) {
    if (format.recognises(narrow)) return format.read(narrow, context);
  }
  refuse_known_formats(file);
  if (const auto cause = diagnose_wrong_file(narrow); cause && !ZipArchive::recognises(file))
    fail("{}", *cause);
  // Rows of numbers are a cloud, unless they are OFF without its keyword or Assimp's RAW triangles.
  if (extension == ".off") return off::read(narrow, context);
  if (extension != ".raw" && text_cloud::recognises(narrow))
    return text_cloud::read(narrow, context);
  try {
    return helper::read(narrow, context);
  } catch (const helper::UnknownFormat&) {
    return read_by_name(extension, narrow, context);
  }
}

void tidy_meshes(Scene& scene, Budget& budget) {
  std::vector<Mesh*> meshes;
  meshes.reserve(scene.meshes.size());
  for (const MeshId id : scene.meshes.ids()) meshes.push_back(&scene.meshes.edit(id));
  parallel_for(meshes.size(), [&](size_t index) {
    std::vector<Primitive>& primitives = meshes[index]->primitives;
    std::erase_if(primitives, [](const Primitive& part) { return part.positions.empty(); });
    parallel_for(primitives.size(), [&](size_t i) { drop_unused_vertices(primitives[i], budget); });
  });
}

/// Only baked scenes stay mapped: other programs rewrite their models in place.
Bytes open_model(const std::filesystem::path& path) {
  const Bytes file = map_file(path);
  return baked::recognises(file) ? file : read_file(path);
}

Scene read_unpacked(const Bytes& file, LoadContext& context) {
  if (baked::recognises(file)) return baked::read_scene(baked::open(file), context.budget);
  Scene scene = read_model(file, context);
  tidy_meshes(scene, context.budget);
  charge_for_use(scene, context.budget);
  return scene;
}

Scene read_scene(const Bytes& file, LoadContext& context) {
  try {
    context.budget.add_input(file.size());
    const bool is_usdz =
        !helper::usd_ending_of(file).empty() && context.options.archive_entry.empty();
    if (!ZipArchive::recognises(file) || is_usdz) return read_unpacked(file, context);
    auto archive = std::make_unique<ZipArchive>(file);
    if (archive->find("_rels/.rels") != nullptr) return read_unpacked(file, context);  // 3MF.
    const Bytes model = context.enter(std::move(archive));
    return with_context(quote(context.model_name().native()),
                        [&] { return read_unpacked(model, context); });
  } catch (const std::bad_alloc&) {
    fail(ErrorKind::out_of_memory, "out of memory");
  }
}

Scene read_named(const Bytes& file, const std::filesystem::path& path, const LoadOptions& options) {
  LoadContext context(path, options);
  Scene scene = with_context(path.string(), [&] { return read_scene(file, context); });
  const std::optional<Axis> usual = options.usual_up ? usual_up_axis(scene.source) : std::nullopt;
  if (options.up || usual) stand_upright(scene, options.up ? *options.up : *usual);
  context.describe(scene.source);
  return scene;
}

}  // namespace

Scene load_scene(const std::filesystem::path& path, const LoadOptions& options) {
  return read_named(open_model(path), path, options);
}

Scene decode_scene(std::span<const std::byte> file, const std::filesystem::path& name,
                   const LoadOptions& options) {
  return read_named(Bytes::copy_of(file), name.empty() ? "memory" : name, options);
}

std::vector<std::filesystem::path> named_files(const SourceInfo& source) {
  std::vector<std::filesystem::path> files = source.files;
  std::set<std::filesystem::path> known(files.begin(), files.end());
  for (const SourceInfo::Reference& reference : source.references) {
    if (!reference.found.empty() && known.insert(reference.found).second)
      files.push_back(reference.found);
  }
  return files;
}

std::vector<std::filesystem::path> find_named_files(const std::filesystem::path& path,
                                                    const LoadOptions& options) {
  LoadContext context(path, options);
  try {
    read_scene(open_model(path), context);
  } catch (const Error& error) {
    context.survive(error);
  }
  SourceInfo source;
  context.describe(source);
  return named_files(source);
}

}  // namespace diorama

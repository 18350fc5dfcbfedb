#include "diorama/load.hpp"

#include <new>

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
constexpr Format formats[] = {{stl::recognises, stl::read}, {gltf::recognises, gltf::read},
                              {fbx::recognises, fbx::read}, {ply::recognises, ply::read},
                              {las::recognises, las::read}, {vrml::recognises, vrml::read},
                              {off::recognises, off::read}, {obj::recognises, obj::read}};

Scene read_model(const Bytes& file, LoadContext& context) {
  const Bytes narrow = narrow_text(file);
  for (const Format& format : formats) {
    if (format.recognises(narrow)) return format.read(narrow, context);
  }
  const std::string extension = lower_case_extension(context.model_name());
  if (extension == ".off" && !diagnose_wrong_file(narrow))
    return off::read(narrow, context);  // Its keyword is optional.
  // Assimp's RAW is rows of numbers too, with a triangle in each.
  if (extension != ".raw" && text_cloud::recognises(narrow))
    return text_cloud::read(narrow, context);
  if (const auto cause = diagnose_wrong_file(narrow); cause && !ZipArchive::recognises(file))
    fail("{}", *cause);
  refuse_known_formats(narrow);
  try {
    return helper::read(narrow, context);
  } catch (const helper::UnknownFormat&) {
    // The start of these files may be anything, so their name is the last clue.
    if (extension == ".obj") return obj::read(narrow, context);
    if (extension == ".stl") return stl::read(narrow, context);
    if (extension == ".xyz" || extension == ".pts") return text_cloud::read(narrow, context);
    fail(ErrorKind::unsupported, "is not a model in any format that Diorama reads");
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
    if (!ZipArchive::recognises(file)) return read_unpacked(file, context);
    auto archive = std::make_unique<ZipArchive>(file);
    if (archive->find("_rels/.rels") != nullptr) return read_unpacked(file, context);  // 3MF.
    const Bytes model = context.enter(std::move(archive));
    return with_context(quote(context.model_name().native()),
                        [&] { return read_unpacked(model, context); });
  } catch (const std::bad_alloc&) {
    fail(ErrorKind::out_of_memory, "out of memory");
  }
}

}  // namespace

Scene load_scene(const std::filesystem::path& path, const LoadOptions& options) {
  const Bytes file = open_model(path);
  LoadContext context(path, options);
  Scene scene = with_context(path.string(), [&] { return read_scene(file, context); });
  if (options.up) {
    stand_upright(scene, *options.up);
  } else if (options.usual_up && is_usually_z_up(scene.source)) {
    stand_upright(scene, Axis::positive_z);
  }
  context.describe(scene.source);
  return scene;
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

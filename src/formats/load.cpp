#include "diorama/load.hpp"

#include <new>

#include "base/fail.hpp"
#include "base/file.hpp"
#include "base/parallel.hpp"
#include "formats/baked/scene_file.hpp"
#include "formats/compact.hpp"
#include "formats/diagnose.hpp"
#include "formats/gltf/reader.hpp"
#include "formats/load_context.hpp"

namespace diorama {
namespace {

struct Format {
  bool (*recognises)(std::span<const std::byte> file);
  /// Returns valid primitives, of which some may be empty.
  Scene (*read)(const Bytes& file, LoadContext& context);
};

constexpr Format formats[] = {{gltf::recognises, gltf::read}};

const Format& format_of(const Bytes& file) {
  for (const Format& format : formats) {
    if (format.recognises(file.span())) return format;
  }
  fail("{}", diagnose_wrong_file(file.span()).value_or("is not a glTF or GLB file"));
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

Scene read_scene(const Bytes& file, LoadContext& context) {
  try {
    context.budget.add_input(file.size());
    if (baked::recognises(file)) return baked::read_scene(baked::open(file), context.budget);
    Scene scene = format_of(file).read(file, context);
    tidy_meshes(scene, context.budget);
    charge_for_use(scene, context.budget);
    return scene;
  } catch (const std::bad_alloc&) {
    fail("does not fit in memory");
  }
}

}  // namespace

Scene load_scene(const std::filesystem::path& path, const LoadOptions& options) {
  // Only baked scenes stay mapped: other programs rewrite their models in place.
  Bytes file = map_file(path);
  if (!baked::recognises(file)) file = read_file(path);
  LoadContext context(path, options);
  Scene scene = with_context(path.string(), [&] { return read_scene(file, context); });
  scene.source.files = context.files();
  scene.source.references = context.references();
  for (const std::string& warning : context.warnings.take()) {
    scene.source.warnings.push_back(fmt::format("{}: {}", path.string(), warning));
  }
  return scene;
}

}  // namespace diorama

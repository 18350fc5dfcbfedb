#include "diorama/load.hpp"

#include <new>

#include "base/fail.hpp"
#include "base/file.hpp"
#include "base/parallel.hpp"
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

/// Whoever uses the scene goes through each primitive's vertices and keeps a record for each of
/// its instances, however much of that the file shares.
void charge_for_use(const Scene& scene, Budget& budget) {
  constexpr uint64_t bytes_per_instance = 256;
  for (const MeshId mesh : scene.meshes.ids()) {
    for (const Primitive& primitive : scene.meshes[mesh].primitives) {
      uint64_t bytes = primitive.indices.span().size_bytes();
      for_each_attribute(primitive, [&](const auto& array) { bytes += array.span().size_bytes(); });
      budget.visit(bytes);
    }
  }
  for (const NodeId node : scene.nodes.ids()) {
    const Mesh* mesh = scene.meshes.find(scene.nodes[node].mesh);
    if (mesh != nullptr) budget.visit(mesh->primitives.size() * bytes_per_instance);
  }
}

Scene read_scene(const Bytes& file, LoadContext& context) {
  try {
    context.budget.add_input(file.size());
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
  const Bytes file = read_file(path);
  LoadContext context(path, options);
  Scene scene = with_context(path.string(), [&] { return read_scene(file, context); });
  scene.source.files = context.files();
  for (const std::string& warning : context.warnings.take()) {
    scene.source.warnings.push_back(fmt::format("{}: {}", path.string(), warning));
  }
  return scene;
}

}  // namespace diorama

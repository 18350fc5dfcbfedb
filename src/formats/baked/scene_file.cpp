#include "formats/baked/scene_file.hpp"

#include "base/parallel.hpp"
#include "formats/baked/record_reader.hpp"
#include "formats/baked/record_writer.hpp"
#include "image/convert.hpp"
#include "scene/texture_use.hpp"

namespace diorama::baked {
namespace {

constexpr Tag scene_tag = make_tag("SCEN");
constexpr Tag textures_tag = make_tag("TEXS");
constexpr Tag materials_tag = make_tag("MATS");
constexpr Tag meshes_tag = make_tag("MESH");
constexpr Tag lights_tag = make_tag("LITE");
constexpr Tag cameras_tag = make_tag("CAMS");
constexpr Tag nodes_tag = make_tag("NODE");
constexpr Tag arrays_tag = make_tag("DATA");

/// Calls `visit(tag, contents)` for all sections but the nodes, each after those that it names.
void for_each_section(Is<Scene> auto& scene, const auto& visit) {
  visit(scene_tag, scene);
  visit(textures_tag, scene.textures);
  visit(materials_tag, scene.materials);
  visit(meshes_tag, scene.meshes);
  visit(lights_tag, scene.lights);
  visit(cameras_tag, scene.cameras);
}

void validate_arrays(const Scene& scene) {
  const std::vector<MeshId> meshes = scene.meshes.ids();
  parallel_for(meshes.size(), [&](size_t i) { validate(scene.meshes[meshes[i]]); });
  for (const TextureId id : scene.textures.ids()) {
    for (const Image& level : scene.textures[id].levels) {
      with_context(label_of(scene.textures[id]), [&] { validate(level); });
    }
  }
}

void write_nodes(const Hierarchy& nodes, RecordWriter& writer) {
  std::vector<uint32_t> numbers(nodes.slot_count());
  uint32_t written = 0;
  writer(static_cast<uint32_t>(nodes.size()));
  for (const NodeId node : nodes.subtree({})) {
    const NodeId parent = nodes.parent(node);
    writer(NodeRecord{parent ? numbers[parent.slot] : 0, nodes.visible(node), nodes.local(node),
                      nodes[node]});
    numbers[node.slot] = ++written;
  }
}

void read_nodes(RecordReader reader, Hierarchy& nodes) {
  reader.read_each<NodeRecord>([&](NodeRecord record) {
    if (record.parent > nodes.size()) fail("node {} comes before its parent", nodes.size());
    const NodeId node =
        nodes.add(std::move(record.node), record.local, nodes.id_at(record.parent - 1));
    if (!record.visible) nodes.set_visible(node, false);
  });
}

}  // namespace

std::vector<Section> to_sections(const Scene& scene) {
  validate_arrays(scene);
  RecordWriter writer(scene);
  std::vector<Section> sections;
  for_each_section(scene, [&](Tag tag, const auto& contents) {
    writer(contents);
    sections.push_back({tag, true, {writer.take_records()}});
  });
  write_nodes(scene.nodes, writer);
  sections.push_back({nodes_tag, true, {writer.take_records()}});
  sections.push_back({arrays_tag, true, writer.take_arrays()});
  return sections;
}

Container open(const Bytes& file) {
  return {file, std::array{scene_tag, textures_tag, materials_tag, meshes_tag, lights_tag,
                           cameras_tag, nodes_tag, arrays_tag}};
}

Scene read_scene(const Container& container, Budget& budget) {
  Scene scene;
  const auto reader = [&](Tag tag) {
    return RecordReader(container[tag], container[arrays_tag], scene, budget);
  };
  with_context("is damaged", [&] {
    for_each_section(scene, [&](Tag tag, auto& contents) { reader(tag)(contents); });
    read_nodes(reader(nodes_tag), scene.nodes);
    charge_for_use(scene, budget);
    validate_arrays(scene);
  });
  scene.source.format = "Diorama";
  return scene;
}

}  // namespace diorama::baked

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
constexpr Tag skins_tag = make_tag("SKIN");
constexpr Tag clips_tag = make_tag("CLIP");
constexpr Tag sprites_tag = make_tag("SPRT");
constexpr Tag arrays_tag = make_tag("DATA");

/// Calls `visit(tag, contents)` for the sections before the nodes, each after those that it names.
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
  for (const ClipId id : scene.clips.ids()) validate(scene.clips[id]);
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

void write_motion(const Scene& scene, RecordWriter& writer, std::vector<Section>& sections) {
  std::vector<PoseRecord> poses;
  for (const NodeId id : scene.nodes.ids()) {
    const Node& node = scene.nodes[id];
    if (node.skin || !node.weights.empty()) poses.push_back({id, node.skin, node.weights});
  }
  // With a null id, one whose node has gone would come back to life.
  std::vector<Sprite> sprites;
  for (const SpriteId id : scene.sprites.ids()) {
    const Sprite& sprite = scene.sprites[id];
    if (!sprite.node || scene.nodes.contains(sprite.node)) sprites.push_back(sprite);
  }
  const auto add = [&](Tag tag, const auto&... lists) {
    if ((lists.empty() && ...)) return;
    writer(lists...);
    sections.push_back({tag, true, {writer.take_records()}});
  };
  add(skins_tag, scene.skins, poses);
  add(clips_tag, scene.clips);
  add(sprites_tag, scene.flipbooks, sprites);
}

void read_skins(RecordReader reader, Scene& scene) {
  reader(scene.skins);
  reader.read_each<PoseRecord>([&](PoseRecord record) {
    Node& node = scene.nodes.edit(record.node);
    node.skin = record.skin;
    node.weights = std::move(record.weights);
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
  write_motion(scene, writer, sections);
  sections.push_back({arrays_tag, true, writer.take_arrays()});
  return sections;
}

Container open(const Bytes& file) {
  return {file, std::array{scene_tag, textures_tag, materials_tag, meshes_tag, lights_tag,
                           cameras_tag, nodes_tag, skins_tag, clips_tag, sprites_tag, arrays_tag}};
}

Scene read_scene(const Container& container, Budget& budget) {
  Scene scene;
  const auto reader = [&](Tag tag) {
    return RecordReader(container[tag], container[arrays_tag], scene, budget);
  };
  with_context("is damaged", [&] {
    for_each_section(scene, [&](Tag tag, auto& contents) { reader(tag)(contents); });
    read_nodes(reader(nodes_tag), scene.nodes);
    read_skins(reader(skins_tag), scene);
    reader(clips_tag)(scene.clips);
    reader(sprites_tag)(scene.flipbooks, scene.sprites);
    charge_for_use(scene, budget);
    validate_arrays(scene);
  });
  scene.source.format = "Diorama";
  return scene;
}

}  // namespace diorama::baked

#include "formats/gltf/reader.hpp"

#include "base/bytes.hpp"
#include "formats/gltf/animations.hpp"
#include "formats/gltf/asset.hpp"
#include "formats/gltf/container.hpp"
#include "formats/gltf/instances.hpp"
#include "formats/gltf/meshes.hpp"
#include "formats/gltf/metadata.hpp"
#include "formats/gltf/nodes.hpp"
#include "formats/gltf/optics.hpp"
#include "formats/gltf/skins.hpp"
#include "formats/text.hpp"
#include "formats/uri.hpp"

namespace diorama::gltf {

namespace {

void mention_files(const Json& root, LoadContext& context) {
  for (const char* table : {"buffers", "images"}) {
    JsonArray(root[table]).for_each([&](const Json& element) {
      try {
        if (const std::string_view uri = element["uri"].text(); !is_data_uri(uri))
          context.mention(uri);
      } catch (const Error&) {
        return;  // Whoever reads the element reports it.
      }
    });
  }
}

void read_scene_wide(const Document& document, Scene& scene) {
  document.variants.for_each(
      [&](const Json& variant) { scene.variants.push_back(name_of(variant)); });
  scene.asset_metadata = read_metadata(document, document.root["asset"]);
  scene.file_metadata = Metadata(document.root["extras"].dump());
  if (const std::optional<size_t> chosen = choose_scene(document)) {
    scene.name = name_of(document.scenes[*chosen]);
    scene.metadata = read_metadata(document, document.scenes[*chosen]);
  }
}

/// CESIUM_RTC moves the whole model, and a VRM 0 avatar faces -Z where glTF's front is +Z.
void place_model(const Json& root, Hierarchy& nodes) {
  Transform placement{root.extension("CESIUM_RTC")["center"].vector(glm::dvec3(0))};
  if (root.extension("VRM") && !root.extension("VRMC_vrm")) placement.rotation = {0, 0, 1, 0};
  if (placement == Transform()) return;
  const std::vector<NodeId> roots = nodes.roots();
  const NodeId parent = nodes.add({"Placement"}, placement);
  for (const NodeId node : roots) nodes.reparent(node, parent);
}

}  // namespace

bool recognises(std::span<const std::byte> file) {
  return is_glb(file) || skip_leading_blanks(as_text(file)).starts_with('{');
}

Scene read(const Bytes& file, LoadContext& context) {
  const Container container = open_container(file);
  const JsonDocument json(container.json, as_text(file.span()).end() - container.json.end());
  if (json.was_western()) context.warnings.add("is not UTF-8; reading it as Windows-1252");
  mention_files(json.root(), context);
  check_compatibility(json.root(), context.warnings);

  const Document document{json.root(), context};
  const Buffers buffers(document, container.binary_chunk);
  Accessors accessors(document, buffers);
  const DracoIndices draco = decode_draco(document, buffers, accessors);

  Scene scene;
  const auto textures = read_textures(document, buffers, scene.textures);
  const auto materials = read_materials(document, textures, scene.materials);
  const Attachments attachments{
      .meshes = read_meshes(document, accessors, draco, materials, scene.meshes),
      .cameras = read_cameras(document, scene.cameras),
      .lights = read_lights(document, scene.lights)};
  const auto nodes = read_nodes(document, attachments, scene.nodes);
  read_skins(document, accessors, nodes, scene);
  read_animations(document, accessors, nodes, scene);
  expand_instances(document, accessors, nodes, scene);
  place_model(document.root, scene.nodes);
  read_scene_wide(document, scene);
  scene.source = read_source_info(document);
  return scene;
}

}  // namespace diorama::gltf

#include "formats/gltf/reader.hpp"

#include "base/bytes.hpp"
#include "formats/gltf/asset.hpp"
#include "formats/gltf/container.hpp"
#include "formats/gltf/meshes.hpp"
#include "formats/gltf/morphs.hpp"
#include "formats/gltf/nodes.hpp"
#include "formats/gltf/optics.hpp"
#include "formats/text.hpp"

namespace diorama::gltf {

bool recognises(std::span<const std::byte> file) {
  return is_glb(file) || skip_leading_blanks(as_text(file)).starts_with('{');
}

Scene read(const Bytes& file, LoadContext& context) {
  const Container container = open_container(file);
  const JsonDocument json(container.json, as_text(file.span()).end() - container.json.end());
  check_compatibility(json.root(), context.warnings);

  const Document document{json.root(), context};
  const Buffers buffers(document, container.binary_chunk);
  Accessors accessors(document, buffers);

  Scene scene;
  const auto textures = read_textures(document, buffers, scene.textures);
  const auto materials = read_materials(document, textures, scene.materials);
  const Attachments attachments{.meshes = read_meshes(document, accessors, materials, scene.meshes),
                                .cameras = read_cameras(document, scene.cameras),
                                .lights = read_lights(document, scene.lights)};
  const auto nodes = read_nodes(document, attachments, scene.nodes);
  apply_default_morphs(document, accessors, attachments.meshes, nodes, scene);
  scene.source = read_source_info(document, accessors);
  return scene;
}

}  // namespace diorama::gltf

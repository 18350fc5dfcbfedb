#include "formats/gltf/export/export.hpp"

#include "base/bytes.hpp"
#include "diorama/version.hpp"
#include "formats/gltf/container.hpp"

namespace diorama::gltf {

std::vector<Bytes> export_scene(const Scene& scene, Warnings& warnings, SideFiles side_files) {
  Output output(scene, warnings, std::move(side_files));
  JsonText asset =
      JsonText().set("version", "2.0").set("generator", fmt::format("Diorama {}", version()));
  asset.set_unless("copyright", scene.source.copyright, "");
  JsonText root = JsonText().set("asset", output.finish(asset, "", scene.asset_metadata));

  JsonText extensions;
  JsonText variants;
  for (const std::string& name : scene.variants) variants.push(JsonText().set("name", name));
  output.extend(extensions, "KHR_materials_variants", JsonText().set("variants", variants));
  const Written<Material> materials = write_materials(output, root);
  const WrittenAttachments attachments{write_meshes(output, materials, root),
                                       write_cameras(output, root),
                                       write_lights(output, extensions)};
  const Written<Node> nodes = write_nodes(output, attachments, root);
  write_animations(output, {nodes, attachments.lights, attachments.cameras, materials}, root);

  const JsonText document = output.finish_document(std::move(root), extensions);
  if (!output.side_files) return assemble_glb(document.text(), output.buffer());
  return {Bytes::copy_of(std::as_bytes(std::span(document.text())))};
}

}  // namespace diorama::gltf

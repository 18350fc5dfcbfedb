#include "formats/fbx/reader.hpp"

#include "base/bytes.hpp"
#include "formats/classic/classic_material.hpp"
#include "formats/classic/text_scanner.hpp"
#include "formats/fbx/clips.hpp"

namespace diorama::fbx {

bool recognises(std::span<const std::byte> file) {
  constexpr size_t sample_size = 1 << 12;
  if (is_binary(as_text(file))) return true;
  for (TextScanner line(as_text(file).substr(0, sample_size)); line.next_line();) {
    const std::string_view text = line.rest();
    if (text.starts_with("; FBX ") || text.starts_with("FBXHeaderExtension:")) return true;
    if (!text.empty() && !text.starts_with(';')) break;
  }
  return false;
}

Scene read(const Bytes& file, LoadContext& context) {
  const Document document(as_text(file), context);
  Scene scene;
  scene.source.format = "FBX";
  scene.source.generator = document.creator();
  const std::deque<Model> models = list_models(document);
  const Meshes meshes = add_meshes(models, document, scene);
  const std::vector<PlacedModel> placed = add_nodes(models, meshes, document, scene);
  finish_classic_meshes(scene);
  add_clips(placed, meshes, document, scene);
  return scene;
}

}  // namespace diorama::fbx

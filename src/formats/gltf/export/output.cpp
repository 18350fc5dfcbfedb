#include "formats/gltf/export/output.hpp"

#include "base/bytes.hpp"

namespace diorama::gltf {
namespace {

JsonText list_of(const std::set<std::string_view>& names) {
  JsonText list;
  for (const std::string_view name : names) list.push(name);
  return list;
}

}  // namespace

JsonText describe_accessor(ComponentType type, int components, size_t count) {
  const std::string shape = components == 16 ? "MAT4" : fmt::format("VEC{}", components);
  return JsonText()
      .set("componentType", static_cast<int>(type))
      .set("type", components == 1 ? "SCALAR" : shape)
      .set("count", count);
}

Output::Output(const Scene& exported, Warnings& sink, SideFiles beside)
    : scene(exported),
      warnings(sink),
      side_files(std::move(beside)),
      animated(exported),
      target_counts_(exported.meshes.slot_count()) {
  for (const MeshId mesh : scene.meshes.ids()) {
    for (const Primitive& primitive : scene.meshes[mesh].primitives)
      target_counts_[mesh.slot] = std::max(target_counts_[mesh.slot], primitive.targets.size());
  }
}

uint32_t Output::add_view(const Bytes& bytes, uint32_t target) {
  static const Bytes zeros = std::vector<std::byte>(3);
  const size_t offset = buffer_size_;
  buffer_size_ += round_up(bytes.size(), 4);
  buffer_.push_back(bytes);
  buffer_.push_back(zeros.slice(0, buffer_size_ - offset - bytes.size()));
  return views_.add(JsonText()
                        .set("buffer", 0)
                        .set_unless("byteOffset", offset, 0)
                        .set("byteLength", bytes.size())
                        .set_unless("target", target, 0));
}

void Output::extend(JsonText& extensions, std::string_view name, const JsonText& object,
                    Need need) {
  if (!object) return;
  extensions.set(name, object);
  used_.insert(name);
  if (need == Need::required) required_.insert(name);
}

JsonText Output::finish(JsonText element, const std::string& name, const Metadata& metadata,
                        JsonText extensions) {
  element.set_unless("name", name, "");
  try {
    element.set("extras", JsonText::parsed(metadata.extras()));
    if (!metadata.xmp().empty()) {
      if (!packet_of_.contains(metadata.xmp())) {
        const uint32_t packet = packets_.add(JsonText::parsed(metadata.xmp()));
        packet_of_.emplace(metadata.xmp(), packet);
      }
      extend(extensions, "KHR_xmp_json_ld",
             JsonText().set("packet", packet_of_.find(metadata.xmp())->second));
    }
  } catch (const Error& error) {
    warnings.add("leaves out the metadata of '{}': {}", name, error.what());
  }
  return element.set("extensions", extensions);
}

JsonText Output::finish_document(JsonText root, JsonText extensions) {
  root.set("accessors", accessors.text()).set("bufferViews", views_.text());
  if (buffer_size_ > 0) {
    JsonText buffer = JsonText().set("byteLength", buffer_size_);
    if (side_files) buffer.set("uri", side_files(".bin", buffer_));
    root.set("buffers", JsonText().push(buffer));
  }
  extend(extensions, "KHR_xmp_json_ld", JsonText().set("packets", packets_.text()));
  root =
      finish(std::move(root), "", Metadata(std::string(scene.file_metadata.extras())), extensions);
  return root.set("extensionsUsed", list_of(used_)).set("extensionsRequired", list_of(required_));
}

}  // namespace diorama::gltf

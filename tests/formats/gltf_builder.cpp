#include "formats/gltf_builder.hpp"

#include <algorithm>

#include <fmt/format.h>

#include "support/matchers.hpp"

namespace diorama::test {
namespace {

std::string word(size_t value) {
  return std::string(as_text(bytes_of(static_cast<uint32_t>(value))));
}

}  // namespace

size_t GltfBuilder::add(const std::string& table, std::string_view members) {
  tables_[table].push_back(fmt::format("{{{}}}", members));
  return tables_[table].size() - 1;
}

void GltfBuilder::set(const std::string& key, std::string_view value) { members_[key] = value; }

size_t GltfBuilder::add_view(std::string_view bytes, std::string_view members,
                             size_t misalignment) {
  const size_t offset = round_up(buffer_.size(), 4) + misalignment;
  buffer_.resize(offset);
  buffer_ += bytes;
  return add("bufferViews", fmt::format("'buffer':0,'byteOffset':{},'byteLength':{}{}{}", offset,
                                        bytes.size(), members.empty() ? "" : ",", members));
}

size_t GltfBuilder::add_floats(const std::vector<float>& values, size_t components) {
  const std::string type = components == 1 ? "SCALAR" : fmt::format("VEC{}", components);
  return add("accessors", fmt::format("'bufferView':{},'componentType':5126,'type':'{}','count':{}",
                                      add_view(values), type, values.size() / components));
}

size_t GltfBuilder::add_indices(const std::vector<uint32_t>& values) {
  return add("accessors",
             fmt::format("'bufferView':{},'componentType':5125,'type':'SCALAR','count':{}",
                         add_view(values), values.size()));
}

size_t GltfBuilder::add_numbered_positions(size_t count) {
  std::vector<float> values(3 * count);
  for (size_t i = 0; i < count; ++i) values[3 * i] = static_cast<float>(i);
  return add_floats(values, 3);
}

size_t GltfBuilder::add_primitive(std::string_view members) {
  return add("meshes", fmt::format("'primitives':[{{{}}}]", members));
}

size_t GltfBuilder::add_texture() {
  const size_t image = add("images", fmt::format("'bufferView':{}", add_view(png_file())));
  return add("textures", fmt::format("'source':{}", image));
}

std::string GltfBuilder::json(std::string_view uri) const {
  std::map<std::string, std::string> members = members_;
  for (const auto& [name, rows] : tables_)
    members.emplace(name, fmt::format("[{}]", fmt::join(rows, ",")));
  if (!buffer_.empty()) {
    const std::string source = uri.empty() ? "" : fmt::format(",'uri':'{}'", uri);
    members.emplace("buffers", fmt::format("[{{'byteLength':{}{}}}]", buffer_.size(), source));
  }
  std::string text;
  for (const auto& [key, value] : members) {
    text += fmt::format("{}'{}':{}", text.empty() ? "{" : ",", key, value);
  }
  std::ranges::replace(text, '\'', '"');
  return text + "}";
}

std::string GltfBuilder::glb() const { return make_glb(json(), buffer_); }

Scene GltfBuilder::load(const LoadOptions& options) const {
  const ScratchFolder folder;
  return load_scene(folder.write("model.glb", glb()), options);
}

std::string GltfBuilder::error(const LoadOptions& options) const {
  return error_of([&] { load(options); });
}

std::string make_glb(std::string json, std::string binary) {
  json.resize(round_up(json.size(), 4), ' ');
  binary.resize(round_up(binary.size(), 4));
  std::string chunks = word(json.size()) + "JSON" + json;
  if (!binary.empty()) chunks += word(binary.size()) + std::string("BIN\0", 4) + binary;
  return "glTF" + word(2) + word(12 + chunks.size()) + chunks;
}

std::string png_file(uint32_t width) {
  const Image image{.width = width, .height = 1, .pixels = std::vector<std::byte>(4 * width)};
  return std::string(as_text(encode_image(image, ImageFileType::png).span()));
}

const Primitive& first_primitive(const Scene& scene) {
  return scene.meshes[scene.meshes.id_at(0)].primitives.at(0);
}

}  // namespace diorama::test

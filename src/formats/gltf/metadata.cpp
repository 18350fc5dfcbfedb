#include "formats/gltf/metadata.hpp"

#include <set>

#include "formats/text.hpp"

namespace diorama::gltf {
namespace {

void list_lost_geometry(const Document& document, std::set<std::string>& lost) {
  const std::set<std::string_view> kept{"POSITION",   "NORMAL",     "TANGENT",
                                        "TEXCOORD_0", "TEXCOORD_1", "COLOR_0"};
  constexpr size_t most_listed = 20;
  document.meshes.for_each([&](const Json& mesh) {
    JsonArray(mesh["primitives"]).for_each([&](const Json& primitive) {
      JsonArray(primitive["targets"]).for_each([&](const Json& target) {
        for (const std::string_view name : target.keys()) {
          if (name != "POSITION" && name != "NORMAL" && name != "TANGENT" &&
              lost.size() < most_listed)
            lost.insert("the morphs of " + quote(name));
        }
      });
      for (const std::string_view name : primitive["attributes"].keys()) {
        if (kept.contains(name) || name.starts_with("JOINTS_") || name.starts_with("WEIGHTS_"))
          continue;
        if (lost.size() < most_listed) lost.insert("the vertex attribute " + quote(name));
      }
    });
  });
}

}  // namespace

Metadata read_metadata(const Document& document, const Json& element) {
  const auto packet =
      document.packets.optional_index_of(element.extension("KHR_xmp_json_ld")["packet"]);
  Metadata metadata(element["extras"].dump(), packet ? document.packets[*packet].dump() : "");
  if (packet) document.context.budget.allocate(metadata.xmp().size());
  return metadata;
}

std::vector<std::string> list_left_out(const Document& document) {
  std::set<std::string> lost;
  if (const size_t count = document.scenes.size(); count > 1)
    lost.insert(fmt::format("{} other scene{}", count - 1, count > 2 ? "s" : ""));
  list_lost_geometry(document, lost);

  for (const char* table : {"accessors", "buffers", "bufferViews", "samplers", "textures"}) {
    bool has_extras = false;
    JsonArray(document.root[table]).for_each([&](const Json& row) {
      has_extras = has_extras || (row.is_object() && row["extras"]);
    });
    if (has_extras) lost.insert(fmt::format("the extras of {}", table));
  }
  return {lost.begin(), lost.end()};
}

}  // namespace diorama::gltf

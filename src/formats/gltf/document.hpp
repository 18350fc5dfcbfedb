#pragma once

#include "base/fail.hpp"
#include "formats/gltf/json.hpp"
#include "formats/load_context.hpp"

namespace diorama::gltf {

/// A file's JSON with the tables that its elements refer to by index.
struct Document {
  Json root;
  LoadContext& context;

  JsonArray accessors{root["accessors"], "accessor"};
  JsonArray animations{root["animations"], "animation"};
  JsonArray buffers{root["buffers"], "buffer"};
  JsonArray buffer_views{root["bufferViews"], "buffer view"};
  JsonArray cameras{root["cameras"], "camera"};
  JsonArray images{root["images"], "image"};
  JsonArray lights{root.extension("KHR_lights_punctual")["lights"], "light"};
  JsonArray materials{root["materials"], "material"};
  JsonArray meshes{root["meshes"], "mesh"};
  JsonArray nodes{root["nodes"], "node"};
  JsonArray packets{root.extension("KHR_xmp_json_ld")["packets"], "XMP packet"};
  JsonArray samplers{root["samplers"], "sampler"};
  JsonArray scenes{root["scenes"], "scene"};
  JsonArray skins{root["skins"], "skin"};
  JsonArray textures{root["textures"], "texture"};
  JsonArray variants{root.extension("KHR_materials_variants")["variants"], "variant"};

  template <class... Args>
  void warn(fmt::format_string<Args...> format, Args&&... args) const {
    context.warnings.add(format, std::forward<Args>(args)...);
  }
};

/// Like `with_context`, but builds the name of `element` only if `work` fails.
template <class Work>
decltype(auto) with_context_of(const Json& element, const Work& work) {
  try {
    return work();
  } catch (const Error& error) {
    fail(error.kind(), "{}: {}", element.name(), error.what());
  }
}

inline std::vector<float> read_weights(const Json& element) {
  std::vector<float> weights;
  JsonArray(element["weights"]).for_each([&](const Json& one) {
    weights.push_back(one.number(0));
  });
  return weights;
}

/// An element's name. Some exporters write a number there, which is not worth a refusal.
inline std::string name_of(const Json& element) {
  const Json name = element["name"];
  return name.is_number() ? fmt::format("{}", name.number(0)) : std::string(name.text());
}

}  // namespace diorama::gltf

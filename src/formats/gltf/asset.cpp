#include "formats/gltf/asset.hpp"

#include <algorithm>
#include <set>

#include <absl/strings/numbers.h>

#include "formats/gltf/container.hpp"
#include "formats/gltf/metadata.hpp"
#include "formats/text.hpp"

namespace diorama::gltf {
namespace {

constexpr std::string_view supported_extensions[] = {
    "CESIUM_RTC",
    "EXT_mesh_gpu_instancing",
    "EXT_meshopt_compression",
    "EXT_texture_avif",
    "EXT_texture_webp",
    "KHR_animation_pointer",
    "KHR_draco_mesh_compression",
    "KHR_gaussian_splatting",
    "KHR_lights_punctual",
    "KHR_materials_anisotropy",
    "KHR_materials_clearcoat",
    "KHR_materials_diffuse_transmission",
    "KHR_materials_dispersion",
    "KHR_materials_emissive_strength",
    "KHR_materials_ior",
    "KHR_materials_iridescence",
    "KHR_materials_pbrSpecularGlossiness",
    "KHR_materials_sheen",
    "KHR_materials_specular",
    "KHR_materials_transmission",
    "KHR_materials_unlit",
    "KHR_materials_variants",
    "KHR_materials_volume",
    "KHR_mesh_quantization",
    "KHR_meshopt_compression",
    "KHR_node_visibility",
    "KHR_texture_basisu",
    "KHR_texture_transform",
    "KHR_xmp_json_ld",
    "MSFT_texture_dds",
};

bool is_supported(std::string_view extension) {
  return std::ranges::find(supported_extensions, extension) != std::end(supported_extensions);
}

std::set<std::string_view> names_in(const Json& list) {
  std::set<std::string_view> names;
  JsonArray(list).for_each([&](const Json& name) { names.insert(name.required().text()); });
  return names;
}

std::string version_text(const Json& version) {
  return version.is_number() ? fmt::format("{}", version.number(0)) : std::string(version.text());
}

void check_version(const Json& root) {
  // Only version 1 keeps its elements in objects, and it could do without an `asset`.
  if (root["meshes"].is_object() || root["nodes"].is_object()) refuse_version_1();
  const Json asset = root["asset"];
  if (!asset) fail("is JSON, but not glTF: it has no 'asset'");

  const std::string version = version_text(asset["version"].required());
  const std::string major = version.substr(0, version.find('.'));
  if (major == "1") refuse_version_1();
  if (major != "2") fail("is glTF version {}; only version 2 is supported", quote(version));

  const std::string least = version_text(asset["minVersion"]);
  float least_number = 0;
  if (!least.empty() && (!absl::SimpleAtof(least, &least_number) || least_number > 2)) {
    fail(ErrorKind::unsupported,
         "needs a reader for glTF {}, as its 'minVersion' says; this one reads 2.0", quote(least));
  }
}

void check_extensions(const Json& root, Warnings& warnings) {
  constexpr size_t most_named = 10;
  std::set<std::string_view> lacking = names_in(root["extensionsRequired"]);
  std::erase_if(lacking, is_supported);
  if (!lacking.empty()) {
    std::string names;
    for (size_t count = 0; const std::string_view name : lacking) {
      names += (count == 0 ? "" : ", ") + quote(name);
      if (++count == most_named) break;
    }
    fail(ErrorKind::unsupported, "requires the unsupported extension{} {}",
         lacking.size() > 1 ? "s" : "", names);
  }
  for (const std::string_view name : names_in(root["extensionsUsed"])) {
    if (!is_supported(name)) warnings.add("ignoring the unsupported extension {}", quote(name));
  }
}

}  // namespace

void check_compatibility(const Json& root, Warnings& warnings) {
  check_version(root);
  check_extensions(root, warnings);
}

SourceInfo read_source_info(const Document& document) {
  const Json& root = document.root;
  SourceInfo info{.format = "glTF",
                  .generator = std::string(root["asset"]["generator"].text()),
                  .copyright = std::string(root["asset"]["copyright"].text())};
  std::set<std::string_view> extensions = names_in(root["extensionsUsed"]);
  extensions.merge(names_in(root["extensionsRequired"]));
  info.extensions = {extensions.begin(), extensions.end()};
  info.left_out = list_left_out(document);
  for (const std::string_view name : extensions) {
    if (!is_supported(name)) info.left_out.push_back("the extension " + quote(name));
  }
  document.scenes.for_each([&](const Json& scene) { info.scenes.push_back(name_of(scene)); });
  return info;
}

}  // namespace diorama::gltf

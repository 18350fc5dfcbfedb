#include "formats/gltf/pointers.hpp"

#include <absl/strings/numbers.h>
#include <absl/strings/str_replace.h>

#include "scene/properties.hpp"

namespace diorama::gltf {
namespace {

// A tilde stands for the start of a material extension's name.
struct PropertyPath {
  Property property;
  std::string_view path;
  std::string_view other = path;
};

constexpr PropertyPath property_paths[] = {
    {Property::translation, "translation"},
    {Property::rotation, "rotation"},
    {Property::scale, "scale"},
    {Property::weights, "weights"},
    {Property::visible, "extensions/KHR_node_visibility/visible"},
    {Property::light_color, "color"},
    {Property::intensity, "intensity"},
    {Property::range, "range"},
    {Property::inner_cone_angle, "spot/innerConeAngle"},
    {Property::outer_cone_angle, "spot/outerConeAngle"},
    {Property::vertical_angle, "perspective/yfov"},
    {Property::height, "orthographic/ymag"},
    {Property::aspect_ratio, "perspective/aspectRatio"},
    {Property::near, "perspective/znear", "orthographic/znear"},
    {Property::far, "perspective/zfar", "orthographic/zfar"},
    {Property::base_color, "pbrMetallicRoughness/baseColorFactor",
     "~pbrSpecularGlossiness/diffuseFactor"},
    {Property::metallic, "pbrMetallicRoughness/metallicFactor"},
    {Property::roughness, "pbrMetallicRoughness/roughnessFactor"},
    {Property::normal_scale, "normalTexture/scale"},
    {Property::occlusion_strength, "occlusionTexture/strength"},
    {Property::emissive, "emissiveFactor"},
    {Property::emissive_strength, "~emissive_strength/emissiveStrength"},
    {Property::alpha_cutoff, "alphaCutoff"},
    {Property::ior, "~ior/ior"},
    {Property::specular_strength, "~specular/specularFactor"},
    {Property::specular_color, "~specular/specularColorFactor"},
    {Property::transmission, "~transmission/transmissionFactor"},
    {Property::thickness, "~volume/thicknessFactor"},
    {Property::attenuation_distance, "~volume/attenuationDistance"},
    {Property::attenuation_color, "~volume/attenuationColor"},
    {Property::dispersion, "~dispersion/dispersion"},
    {Property::diffuse_transmission, "~diffuse_transmission/diffuseTransmissionFactor"},
    {Property::diffuse_transmission_color, "~diffuse_transmission/diffuseTransmissionColorFactor"},
    {Property::clearcoat, "~clearcoat/clearcoatFactor"},
    {Property::clearcoat_roughness, "~clearcoat/clearcoatRoughnessFactor"},
    {Property::clearcoat_normal_scale, "~clearcoat/clearcoatNormalTexture/scale"},
    {Property::sheen_color, "~sheen/sheenColorFactor"},
    {Property::sheen_roughness, "~sheen/sheenRoughnessFactor"},
    {Property::iridescence, "~iridescence/iridescenceFactor"},
    {Property::iridescence_ior, "~iridescence/iridescenceIor"},
    {Property::iridescence_thinnest, "~iridescence/iridescenceThicknessMinimum"},
    {Property::iridescence_thickest, "~iridescence/iridescenceThicknessMaximum"},
    {Property::anisotropy, "~anisotropy/anisotropyStrength"},
    {Property::anisotropy_rotation, "~anisotropy/anisotropyRotation"},
};

/// In the order of `for_each_map`.
constexpr std::string_view map_paths[] = {
    "pbrMetallicRoughness/baseColorTexture",
    "pbrMetallicRoughness/metallicRoughnessTexture",
    "normalTexture",
    "occlusionTexture",
    "emissiveTexture",
    "~specular/specularTexture",
    "~specular/specularColorTexture",
    "~transmission/transmissionTexture",
    "~volume/thicknessTexture",
    "~diffuse_transmission/diffuseTransmissionTexture",
    "~diffuse_transmission/diffuseTransmissionColorTexture",
    "~clearcoat/clearcoatTexture",
    "~clearcoat/clearcoatRoughnessTexture",
    "~clearcoat/clearcoatNormalTexture",
    "~sheen/sheenColorTexture",
    "~sheen/sheenRoughnessTexture",
    "~iridescence/iridescenceTexture",
    "~iridescence/iridescenceThicknessTexture",
    "~anisotropy/anisotropyTexture",
    "~pbrSpecularGlossiness/specularGlossinessTexture",
};

constexpr std::string_view weight_prefix = "weights/";

std::string short_path(const Channel& channel, bool other) {
  if (channel.property == Property::weight)
    return std::string(weight_prefix) + std::to_string(channel.part);
  if (channel.property < Property::map_offset) {
    const PropertyPath* row =
        std::ranges::find(property_paths, channel.property, &PropertyPath::property);
    return std::string(other ? row->other : row->path);
  }
  constexpr const char* members[] = {"offset", "rotation", "scale"};
  const std::string_view map = other && channel.part == 0 ? "~pbrSpecularGlossiness/diffuseTexture"
                                                          : map_paths[channel.part];
  return std::string(map) + "/extensions/KHR_texture_transform/" +
         members[static_cast<int>(channel.property) - static_cast<int>(Property::map_offset)];
}

}  // namespace

std::string property_path(const Channel& channel, bool other) {
  return absl::StrReplaceAll(short_path(channel, other), {{"~", "extensions/KHR_materials_"}});
}

bool parse_property_path(std::string_view path, Channel& channel) {
  if (path.starts_with(weight_prefix)) {
    channel.property = Property::weight;
    return absl::SimpleAtoi(std::string(path.substr(weight_prefix.size())), &channel.part) &&
           suits_target(channel);
  }
  for (int number = 0; number <= static_cast<int>(Property::map_scale); ++number) {
    channel.property = static_cast<Property>(number);
    const size_t parts = channel.property >= Property::map_offset ? std::size(map_paths) : 1;
    for (channel.part = 0; channel.part < parts; ++channel.part) {
      if (suits_target(channel) &&
          (path == property_path(channel, false) || path == property_path(channel, true))) {
        return true;
      }
    }
  }
  return false;
}

}  // namespace diorama::gltf

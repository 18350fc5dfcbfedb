#pragma once

#include <optional>
#include <string>
#include <string_view>

#include "diorama/clip.hpp"

// The JSON pointers of KHR_animation_pointer, from the element that a channel targets on down.

namespace diorama::gltf {

/// The table of each kind of `Target`, as it starts a pointer.
inline constexpr std::string_view pointer_tables[] = {
    "/nodes/", "/extensions/KHR_lights_punctual/lights/", "/cameras/", "/materials/"};

/// Sets the property and the part of a channel that has its kind of target. Returns whether `path`
/// names any.
bool parse_property_path(std::string_view path, Channel& channel);

/// Cameras of parallel projection and specular-glossiness materials have `other` paths.
std::string property_path(const Channel& channel, bool other);

/// glTF gives half of a camera's height.
inline float scale_from_gltf(Property property) { return property == Property::height ? 2 : 1; }

}  // namespace diorama::gltf

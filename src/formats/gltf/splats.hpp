#pragma once

#include "formats/gltf/accessors.hpp"

namespace diorama::gltf {

inline constexpr std::string_view splat_extension = "KHR_gaussian_splatting";

/// The name of one of the extension's attributes.
std::string splat_attribute(std::string_view name);
/// The same for a spherical harmonic, counted from the one of degree 0.
std::string harmonic_attribute(size_t number);

/// Makes splats of a valid primitive of points, if `json` has the extension. Those of an unknown
/// kind stay points, with a warning.
void read_splats(const Document& document, const Json& json, Accessors& accessors,
                 Primitive& primitive);

}  // namespace diorama::gltf

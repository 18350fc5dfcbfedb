#pragma once

#include <string_view>

#include <glm/vec2.hpp>
#include <glm/vec3.hpp>

#include "diorama/fog.hpp"
#include "diorama/inspection.hpp"
#include "diorama/load.hpp"

// Flag values. Each parser throws `Error` with the form that it expects, and ignores the locale.

namespace diorama::cli {

inline constexpr int exit_failure = 1;
inline constexpr int exit_usage = 2;

double parse_number(std::string_view text);
uint32_t parse_index(std::string_view text);
glm::dvec3 parse_vector(std::string_view text);
glm::dvec2 parse_range(std::string_view text);
Axis parse_axis(std::string_view text);
glm::uvec2 parse_resolution(std::string_view text);
Section parse_section(std::string_view text);
FogVolume parse_fog_volume(std::string_view text, FogShape shape);

}  // namespace diorama::cli

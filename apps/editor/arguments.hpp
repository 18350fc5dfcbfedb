#pragma once

#include <variant>

#include "diorama/load.hpp"
#include "diorama/renderer.hpp"

namespace diorama::editor {

struct Arguments {
  std::vector<std::filesystem::path> models;
  LoadOptions load;
  Options options;
  std::filesystem::path environment_file;
  std::vector<FogVolume> fog_volumes;
  std::vector<Section> sections;
  DeviceSettings device;
  glm::uvec2 window_size{1440, 900};
  float scale = 0.0F;
  std::filesystem::path shader_folder;
  std::filesystem::path state_file;
};

/// Returns them, or else the exit status after printing help or what is wrong.
std::variant<Arguments, int> parse_arguments(int argc, const char* const* argv);

}  // namespace diorama::editor

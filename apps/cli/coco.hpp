#pragma once

#include <map>

#include "camera_formats.hpp"
#include "diorama/pixel_data.hpp"

// Annotations in the format of COCO's object detection: https://cocodataset.org/#format-data

namespace diorama::cli {

/// What one picture shows of one node.
struct Instance {
  std::string name;
  /// The lengths of the runs outside and inside it in turn, down the columns from the left.
  std::vector<uint32_t> runs;
  glm::uvec2 first{UINT32_MAX};  ///< The corners of its box, in pixels.
  glm::uvec2 last{0};
  uint32_t area = 0;
  uint32_t whole_area = 0;
};

/// By id, and without names. The data has `whole_areas`.
using Instances = std::map<uint32_t, Instance>;
Instances find_instances(const PixelData& data);

/// Nodes of one name share a category. The pictures' names are relative to `folder`.
Json coco_json(std::span<const FrameCamera> frames, std::span<const Instances> instances,
               const std::filesystem::path& folder);

}  // namespace diorama::cli

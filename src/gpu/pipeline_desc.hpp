#pragma once

#include <compare>
#include <map>
#include <variant>
#include <vector>

#include "gpu/device.hpp"
#include "gpu/shader.hpp"

namespace diorama::gpu {

/// Specialisation constants; the position of each is its `constant_id`.
using Constants = std::vector<uint32_t>;

struct ComputePipelineDesc {
  const Shader* shader = nullptr;
  Constants constants;

  friend auto operator<=>(const ComputePipelineDesc&, const ComputePipelineDesc&) = default;
};

/// The attachments that a pipeline draws into.
struct Targets {
  std::vector<VkFormat> colors;
  VkFormat depth = VK_FORMAT_UNDEFINED;
  VkSampleCountFlagBits samples = VK_SAMPLE_COUNT_1_BIT;
  bool has_rates = false;  ///< A shading-rate attachment.

  friend auto operator<=>(const Targets&, const Targets&) = default;
};

/// Depth is reversed, so a fragment passes if its depth is at least the stored one.
enum class DepthMode : uint8_t { ignore, test, test_and_write };

/// The viewport, the scissor, the cull mode and the front face are dynamic. Shaders fetch their own
/// vertices.
struct GraphicsPipelineDesc {
  const Shader* vertex = nullptr;
  const Shader* fragment = nullptr;
  Constants constants;
  const Shader* mesh = nullptr;  ///< In place of `vertex`.
  VkPrimitiveTopology topology = VK_PRIMITIVE_TOPOLOGY_TRIANGLE_LIST;
  VkPolygonMode polygon_mode = VK_POLYGON_MODE_FILL;
  DepthMode depth = DepthMode::ignore;
  bool blends = false;  ///< Its premultiplied colours go over those that are there.
  bool obeys_rates = true;
  Targets targets;

  friend auto operator<=>(const GraphicsPipelineDesc&, const GraphicsPipelineDesc&) = default;
};

using PipelineDesc = std::variant<ComputePipelineDesc, GraphicsPipelineDesc>;

bool uses_shader(const PipelineDesc& desc, std::string_view name);

/// SPIR-V by the name of its shader.
using ShaderCodes = std::map<std::string, std::vector<uint32_t>>;

struct Compiler {
  const Device& device;
  VkPipelineCache cache;
  VkPipelineLayout layout;
  const ShaderCodes& replaced;  ///< Is used in place of what is embedded.
};

/// Safe to call from several threads at once.
Unique<VkPipeline> compile_pipeline(const Compiler& compiler, const PipelineDesc& desc);

}  // namespace diorama::gpu

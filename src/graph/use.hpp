#pragma once

#include "gpu/barriers.hpp"

namespace diorama::graph {

/// The role that a resource plays in a pass. Barriers, layouts and usage flags follow from it.
struct Use {
  gpu::Scope scope;
  /// The pass needs nothing of the earlier contents, so whatever wrote them may be dropped.
  bool discards = false;

  constexpr VkAccessFlags2 written() const {
    return scope.access &
           (VK_ACCESS_2_SHADER_STORAGE_WRITE_BIT | VK_ACCESS_2_SHADER_WRITE_BIT |
            VK_ACCESS_2_MEMORY_WRITE_BIT | VK_ACCESS_2_COLOR_ATTACHMENT_WRITE_BIT |
            VK_ACCESS_2_DEPTH_STENCIL_ATTACHMENT_WRITE_BIT | VK_ACCESS_2_TRANSFER_WRITE_BIT |
            VK_ACCESS_2_ACCELERATION_STRUCTURE_WRITE_BIT_KHR);
  }
  constexpr bool writes() const { return written() != 0; }
};

namespace use {

constexpr Use storage_read(VkPipelineStageFlags2 stages) {
  return {{stages, VK_ACCESS_2_SHADER_STORAGE_READ_BIT, VK_IMAGE_LAYOUT_GENERAL}};
}
constexpr Use storage_write(VkPipelineStageFlags2 stages) {
  return {{stages, VK_ACCESS_2_SHADER_STORAGE_WRITE_BIT, VK_IMAGE_LAYOUT_GENERAL}, true};
}
constexpr Use storage_update(VkPipelineStageFlags2 stages) {
  return {{stages, VK_ACCESS_2_SHADER_STORAGE_READ_BIT | VK_ACCESS_2_SHADER_STORAGE_WRITE_BIT,
           VK_IMAGE_LAYOUT_GENERAL}};
}
constexpr Use sampled(VkPipelineStageFlags2 stages) {
  return {{stages, VK_ACCESS_2_SHADER_SAMPLED_READ_BIT, VK_IMAGE_LAYOUT_READ_ONLY_OPTIMAL}};
}

inline constexpr VkPipelineStageFlags2 depth_tests =
    VK_PIPELINE_STAGE_2_EARLY_FRAGMENT_TESTS_BIT | VK_PIPELINE_STAGE_2_LATE_FRAGMENT_TESTS_BIT;

inline constexpr Use color_target{
    {VK_PIPELINE_STAGE_2_COLOR_ATTACHMENT_OUTPUT_BIT,
     VK_ACCESS_2_COLOR_ATTACHMENT_READ_BIT | VK_ACCESS_2_COLOR_ATTACHMENT_WRITE_BIT,
     VK_IMAGE_LAYOUT_COLOR_ATTACHMENT_OPTIMAL}};
inline constexpr Use depth_target{
    {depth_tests,
     VK_ACCESS_2_DEPTH_STENCIL_ATTACHMENT_READ_BIT | VK_ACCESS_2_DEPTH_STENCIL_ATTACHMENT_WRITE_BIT,
     VK_IMAGE_LAYOUT_DEPTH_STENCIL_ATTACHMENT_OPTIMAL}};
inline constexpr Use depth_test{{depth_tests, VK_ACCESS_2_DEPTH_STENCIL_ATTACHMENT_READ_BIT,
                                 VK_IMAGE_LAYOUT_READ_ONLY_OPTIMAL}};

/// Debian 12's validation layer takes this use's own stage for another extension's.
inline constexpr Use shading_rates{{VK_PIPELINE_STAGE_2_ALL_GRAPHICS_BIT,
                                    VK_ACCESS_2_FRAGMENT_SHADING_RATE_ATTACHMENT_READ_BIT_KHR,
                                    VK_IMAGE_LAYOUT_FRAGMENT_SHADING_RATE_ATTACHMENT_OPTIMAL_KHR}};

inline constexpr Use indirect{
    {VK_PIPELINE_STAGE_2_DRAW_INDIRECT_BIT, VK_ACCESS_2_INDIRECT_COMMAND_READ_BIT}};
inline constexpr Use indices{{VK_PIPELINE_STAGE_2_INDEX_INPUT_BIT, VK_ACCESS_2_INDEX_READ_BIT}};
inline constexpr Use vertices{
    {VK_PIPELINE_STAGE_2_VERTEX_ATTRIBUTE_INPUT_BIT, VK_ACCESS_2_VERTEX_ATTRIBUTE_READ_BIT}};

inline constexpr Use copy_source{{VK_PIPELINE_STAGE_2_ALL_TRANSFER_BIT,
                                  VK_ACCESS_2_TRANSFER_READ_BIT,
                                  VK_IMAGE_LAYOUT_TRANSFER_SRC_OPTIMAL}};
/// Of a copy or a fill that replaces the whole resource.
inline constexpr Use copy_target{
    {VK_PIPELINE_STAGE_2_ALL_TRANSFER_BIT, VK_ACCESS_2_TRANSFER_WRITE_BIT,
     VK_IMAGE_LAYOUT_TRANSFER_DST_OPTIMAL},
    true};

inline constexpr VkPipelineStageFlags2 structure_builds =
    VK_PIPELINE_STAGE_2_ACCELERATION_STRUCTURE_BUILD_BIT_KHR;
inline constexpr Use build_source{{structure_builds, VK_ACCESS_2_SHADER_READ_BIT}};
inline constexpr Use build_target{
    {structure_builds, VK_ACCESS_2_ACCELERATION_STRUCTURE_READ_BIT_KHR |
                           VK_ACCESS_2_ACCELERATION_STRUCTURE_WRITE_BIT_KHR}};
inline constexpr Use build_scratch{build_target.scope, true};
inline constexpr Use traced{
    {VK_PIPELINE_STAGE_2_COMPUTE_SHADER_BIT, VK_ACCESS_2_ACCELERATION_STRUCTURE_READ_BIT_KHR}};

/// How imported resources may rest between frames. Uploads leave theirs in `any_read`.
inline constexpr Use any_read{{VK_PIPELINE_STAGE_2_ALL_COMMANDS_BIT, VK_ACCESS_2_MEMORY_READ_BIT,
                               VK_IMAGE_LAYOUT_READ_ONLY_OPTIMAL}};
/// For those of a host program, which may have written them just before.
constexpr Use anything(VkImageLayout layout = VK_IMAGE_LAYOUT_UNDEFINED) {
  return {{VK_PIPELINE_STAGE_2_ALL_COMMANDS_BIT,
           VK_ACCESS_2_MEMORY_READ_BIT | VK_ACCESS_2_MEMORY_WRITE_BIT, layout}};
}
inline constexpr Use host_read{{VK_PIPELINE_STAGE_2_HOST_BIT, VK_ACCESS_2_HOST_READ_BIT}};

}  // namespace use
}  // namespace diorama::graph

#pragma once

#include "gpu/acceleration.hpp"
#include "graph/graph.hpp"

namespace diorama::graph {

/// What a graph's resource is during one execution.
struct Bound {
  gpu::BufferSlice buffer;
  gpu::Image image;
};

/// What a pass records with. Asking for a resource that it did not declare throws
/// `std::logic_error`, since that access would have no barrier.
class Commands {
 public:
  Commands(const gpu::Context& context, VkCommandBuffer commands, const Pass& pass,
           std::span<const Bound> bound)
      : context_(context), commands_(commands), pass_(pass), bound_(bound) {}

  /// For Vulkan commands that have no shorthand here.
  VkCommandBuffer handle() const { return commands_; }

  const gpu::BufferSlice& buffer(BufferRef ref) const { return declared(ref.index).buffer; }
  const gpu::Image& image(ImageRef ref) const { return declared(ref.index).image; }
  /// The address through which shaders reach a buffer.
  VkDeviceAddress operator[](BufferRef ref) const { return buffer(ref).address; }

  /// Binds one of the pass's pipelines, counted in the order of their declaration.
  void bind_pipeline(size_t index) const;

  template <class Constants>
  void push(const Constants& constants) const {
    static_assert(sizeof(Constants) <= gpu::push_constant_size);
    vkCmdPushConstants(commands_, context_.layouts.pipeline(), VK_SHADER_STAGE_ALL, 0,
                       sizeof(constants), &constants);
  }

  /// Runs at least `items` threads, each of which finds its item as LIST_INDEX.
  void dispatch_list(uint32_t items) const;

  /// The same with the size that the device wrote at the start of `list_size`.
  void dispatch_indirect(BufferRef list_size) const;

  /// Runs a thread for each cell of a grid, and perhaps some beyond the end of each row.
  void dispatch_rows(glm::uvec2 size) const;

  /// The same in square groups, for work in which neighbours behave alike.
  void dispatch_patches(glm::uvec2 size, uint32_t layers = 1) const;

  /// Draws three vertices without attributes.
  void draw_full_screen();

  /// Draws six such vertices for each quad.
  void draw_quads(uint32_t count);

  void bind_indices(BufferRef indices, VkIndexType type) const;

  /// These draw the one command that lies `offset` bytes into a buffer, which has one instance or
  /// layer.
  void draw_indexed_indirect(BufferRef command, VkDeviceSize offset);
  void draw_meshes_indirect(BufferRef command, VkDeviceSize offset);

  /// Draws the commands from `first` on, as many as the word at `count_offset` says, up to `most`.
  void draw_indexed_indirect(BufferRef commands, uint32_t first, uint32_t most, BufferRef counts,
                             VkDeviceSize count_offset);

  void build(std::span<const gpu::StructureBuild> builds, BufferRef scratch) const;

  void fill(BufferRef ref, uint32_t word) const;

  /// These copy all of `source`; an image goes in tightly packed rows.
  void copy(BufferRef source, BufferRef target) const;
  void copy(ImageRef source, BufferRef target) const;
  void copy(ImageRef source, ImageRef target, uint32_t target_level) const;

  uint32_t draw_calls() const { return draw_calls_; }

 private:
  const Bound& declared(uint32_t resource) const;

  const gpu::Context& context_;
  VkCommandBuffer commands_;
  const Pass& pass_;
  std::span<const Bound> bound_;
  uint32_t draw_calls_ = 0;
};

}  // namespace diorama::graph

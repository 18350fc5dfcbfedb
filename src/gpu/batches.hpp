#pragma once

#include <memory>
#include <vector>

#include "gpu/host_arena.hpp"
#include "gpu/layouts.hpp"
#include "gpu/timestamps.hpp"

namespace diorama::gpu {

/// The commands of one ticket, with everything that lives exactly as long as they do.
class Batch {
 public:
  Batch(const Device& device, Resources& resources, const Layouts& layouts);

  VkCommandBuffer commands() const { return parts_[parts_begun_ - 1]; }
  /// What is recorded from now on is submitted apart from the earlier commands, and after them.
  VkCommandBuffer begin_next_part();

  HostArena& arena() { return arena_; }
  Timestamps& timestamps() { return timestamps_; }
  VkDescriptorSet allocate_pass_set();

 private:
  friend class Batches;

  void begin();

  const Device& device_;
  const Layouts& layouts_;
  Unique<VkCommandPool> command_pool_;
  std::vector<VkCommandBuffer> parts_;
  size_t parts_begun_ = 0;
  std::vector<Unique<VkDescriptorPool>> descriptor_pools_;
  uint32_t sets_allocated_ = 0;
  HostArena arena_;
  Timestamps timestamps_;
  Ticket ticket_ = 0;
};

/// Frames in flight: the host records one batch while the device runs the one before.
class Batches {
 public:
  static constexpr size_t in_flight = 2;

  Batches(const Device& device, Timeline& timeline, Resources& resources, const Layouts& layouts);

  /// The batch being recorded. Starting one waits for the work that it last held.
  Batch& current();

  /// Submits the current batch, even an empty one.
  Ticket submit();

 private:
  Timeline& timeline_;
  std::vector<std::unique_ptr<Batch>> ring_;
  size_t position_ = 0;
  bool recording_ = false;
};

}  // namespace diorama::gpu

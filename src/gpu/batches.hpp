#pragma once

#include <memory>
#include <vector>

#include "gpu/arena.hpp"
#include "gpu/command_pools.hpp"
#include "gpu/layouts.hpp"
#include "gpu/timestamps.hpp"

namespace diorama::gpu {

/// The commands of one ticket, with everything that lives exactly as long as they do.
class Batch {
 public:
  Batch(const Device& device, Resources& resources, const Layouts& layouts);

  /// The first on the graphics queue.
  VkCommandBuffer commands() const { return commands_; }
  /// These come before those, and may run beside earlier batches.
  VkCommandBuffer transfers();
  /// For further command buffers: one for each thread that records them.
  std::span<CommandPools> pools(size_t threads);

  Arena& arena() { return arena_; }
  Arena& device_arena() { return device_arena_; }
  Timestamps& timestamps() { return timestamps_; }

 private:
  friend class Batches;

  void begin();

  const Device& device_;
  const Layouts& layouts_;
  std::vector<CommandPools> pools_;
  VkCommandBuffer commands_ = VK_NULL_HANDLE;
  VkCommandBuffer transfers_ = VK_NULL_HANDLE;
  Arena arena_;
  Arena device_arena_;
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

  /// Submits the current batch, even an empty one. Its own commands open the first of `parts`,
  /// which is on the graphics queue.
  Ticket submit(std::vector<BatchPart> parts = {});

 private:
  Timeline& timeline_;
  std::vector<std::unique_ptr<Batch>> ring_;
  size_t position_ = 0;
  bool recording_ = false;
};

}  // namespace diorama::gpu

#pragma once

#include <deque>
#include <functional>
#include <span>

#include "gpu/device.hpp"

namespace diorama::gpu {

/// Numbers batches of work from 1. Waiting for a ticket waits for all earlier ones too.
using Ticket = uint64_t;

/// Submits work to the device's queue, and runs clean-up once the device is done with it.
class Timeline {
 public:
  explicit Timeline(const Device& device);
  ~Timeline() { shut_down(); }
  Timeline(const Timeline&) = delete;
  Timeline& operator=(const Timeline&) = delete;

  VkQueue queue() const { return queue_; }

  /// Each part is a submission of its own. The ticket stands for all of them.
  Ticket submit(std::span<const VkCommandBuffer> parts);

  /// Blocks until `ticket` has finished, then runs what was deferred up to it.
  void wait(Ticket ticket);

  /// Runs `action` once the next submission, which may be recording now, has finished.
  void defer(std::function<void()> action);

  /// Waits for all submitted work, even on a lost device, and runs everything that is deferred.
  /// Commands that are still being recorded must not be submitted afterwards.
  void shut_down() noexcept;

 private:
  struct Deferred {
    Ticket after;
    std::function<void()> action;
  };

  void run_deferred(Ticket finished);

  const Device& device_;
  VkQueue queue_ = VK_NULL_HANDLE;
  Unique<VkSemaphore> semaphore_;
  Ticket submitted_ = 0;
  std::deque<Deferred> deferred_;
};

}  // namespace diorama::gpu

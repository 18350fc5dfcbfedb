#pragma once

#include <deque>
#include <functional>
#include <optional>
#include <span>
#include <vector>

#include "gpu/device.hpp"

namespace diorama::gpu {

/// Numbers batches of work from 1. Waiting for a ticket waits for all earlier ones too.
using Ticket = uint64_t;

/// One submission of a batch.
struct BatchPart {
  Queue queue = Queue::graphics;
  std::vector<VkCommandBuffer> commands;
  std::optional<size_t> after;  ///< An earlier part, on another queue, that it waits for.
};

/// Submits work to the device's queues, and runs clean-up once the device is done with it.
class Timeline {
 public:
  explicit Timeline(const Device& device);
  ~Timeline() { shut_down(); }
  Timeline(const Timeline&) = delete;
  Timeline& operator=(const Timeline&) = delete;

  /// The last part is on the graphics queue, and waits for all others. The ticket stands for it.
  Ticket submit(std::span<const BatchPart> parts);

  /// Later work on the graphics queue waits for `waits`, and `signals` wait for its earlier work.
  void synchronize(std::span<const VkSemaphoreSubmitInfo> waits,
                   std::span<const VkSemaphoreSubmitInfo> signals);

  /// Blocks until `ticket` has finished, then runs what was deferred up to it.
  void wait(Ticket ticket);

  /// Whether that ticket, or a later one, has been waited for.
  bool has_finished(Ticket ticket) const { return ticket <= finished_; }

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

  void submit(Queue queue, std::span<const VkCommandBuffer> commands,
              std::span<const VkSemaphoreSubmitInfo> waits,
              std::span<const VkSemaphoreSubmitInfo> signals);
  void run_deferred(Ticket finished);

  const Device& device_;
  Unique<VkSemaphore> tickets_;
  ByQueue<Unique<VkSemaphore>> progress_;  // Each counts the parts that another queue waits for.
  ByQueue<uint64_t> signalled_;
  Ticket submitted_ = 0;
  Ticket finished_ = 0;
  std::deque<Deferred> deferred_;
};

}  // namespace diorama::gpu

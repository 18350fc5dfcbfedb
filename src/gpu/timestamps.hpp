#pragma once

#include <string>
#include <vector>

#include "gpu/device.hpp"

namespace diorama::gpu {

struct Timing {
  std::string name;
  Queue queue = Queue::graphics;
  double milliseconds = 0.0;
};

/// Times sections of one batch on the device, each from a numbered stamp to the next.
class Timestamps {
 public:
  struct Section {
    std::string name;
    Queue queue = Queue::graphics;
    uint32_t first_stamp = 0;
  };

  explicit Timestamps(const Device& device) : device_(device) {}

  /// Forgets earlier sections. The stamps of the new ones count from 0 without a gap.
  void plan(std::vector<Section> sections);
  /// Must run before any stamp.
  void reset(VkCommandBuffer commands) const;
  void stamp(VkCommandBuffer commands, Queue queue, uint32_t number) const;

  /// Once the device has finished. Where it has no timestamps, the times are 0.
  std::vector<Timing> read() const;

 private:
  uint32_t valid_bits(Queue queue) const { return device_.adapter().queues[queue]->timestamp_bits; }
  uint32_t stamp_count() const { return sections_.empty() ? 0 : sections_.back().first_stamp + 2; }

  const Device& device_;
  Unique<VkQueryPool> pool_;
  uint32_t capacity_ = 0;
  std::vector<Section> sections_;
};

}  // namespace diorama::gpu

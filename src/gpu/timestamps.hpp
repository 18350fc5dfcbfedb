#pragma once

#include <string>
#include <vector>

#include "gpu/device.hpp"

namespace diorama::gpu {

struct Timing {
  std::string name;
  double milliseconds = 0.0;
};

/// Times consecutive sections of one command buffer on the device.
class Timestamps {
 public:
  explicit Timestamps(const Device& device);

  /// Forgets earlier sections and starts the first. Call outside rendering.
  void start(VkCommandBuffer commands);
  /// Ends the current section, names it and starts the next.
  void end_section(VkCommandBuffer commands, std::string name);

  /// The sections, once the device has finished them. Empty if it has no timestamps.
  std::vector<Timing> read() const;

 private:
  static constexpr uint32_t capacity = 512;

  void stamp(VkCommandBuffer commands) const;

  const Device& device_;
  Unique<VkQueryPool> pool_;
  std::vector<std::string> names_;
};

}  // namespace diorama::gpu

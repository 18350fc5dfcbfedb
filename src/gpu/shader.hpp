#pragma once

#include <cstdint>
#include <span>

namespace diorama::gpu {

/// Embedded SPIR-V. Each shader is one object with static lifetime, known by its address.
struct Shader {
  const char* name;
  std::span<const uint32_t> code;
};

}  // namespace diorama::gpu

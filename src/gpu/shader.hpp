#pragma once

#include <cstdint>
#include <span>

namespace diorama::gpu {

/// Embedded SPIR-V. Each shader is one object with static lifetime, known by its address.
struct Shader {
  const char* name;
  std::span<const uint32_t> code;
  /// The same without parts that most frames specialise away, which drivers still take time to
  /// read.
  const Shader* lean = nullptr;
};

/// By its header alone.
inline bool is_spirv(std::span<const uint32_t> code) {
  return code.size() > 5 && code[0] == 0x07230203;
}

}  // namespace diorama::gpu

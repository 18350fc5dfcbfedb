#pragma once

#include <cstdint>
#include <string>

#include "diorama/shared_array.hpp"

#pragma GCC visibility push(default)
namespace diorama {

/// A fragment shader of your own that runs on every pixel, before depth of field, exposure, bloom
/// and tone mapping. Its interface is:
///
///     layout(set = 1, binding = 4) uniform sampler2D light;      // Linear and premultiplied.
///     layout(set = 1, binding = 5) uniform sampler2D distances;  // For texelFetch.
///     layout(push_constant) uniform Constants { ... };
///     layout(location = 0) out vec4 result;                      // Replaces the light.
///
/// A distance is that of the opaque surface along the view, or 1e18 where there is none.
struct CustomPass {
  std::string name = "custom";   ///< In `FrameStats::passes`.
  SharedArray<uint32_t> spirv;   ///< It is trusted, and each distinct one is compiled once.
  SharedArray<float> constants;  ///< At most 32.
};

}  // namespace diorama
#pragma GCC visibility pop

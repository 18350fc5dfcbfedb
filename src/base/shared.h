// Lets one header declare structures and constants for both C++ and GLSL. Shaders read them in
// scalar layout, which matches C++ as long as each ADDRESS lies at a multiple of 8 bytes.
#ifndef DIORAMA_BASE_SHARED_H
#define DIORAMA_BASE_SHARED_H

#ifdef __cplusplus

#include <cstdint>

#include <glm/mat3x3.hpp>
#include <glm/mat4x4.hpp>

#define DIORAMA_SHARED_BEGIN(layer) \
  namespace diorama::layer {        \
  using uint = uint32_t;            \
  using glm::mat3, glm::mat4, glm::uvec2, glm::uvec3, glm::uvec4, glm::vec2, glm::vec3, glm::vec4;
#define DIORAMA_SHARED_END }
#define CHECK_SIZE(Type, bytes) static_assert(sizeof(Type) == (bytes));
#define DECLARE_ADDRESS(Type, alignment)
#define ADDRESS(Type) uint64_t
#define SHARED_FUNCTION inline

#else

#extension GL_EXT_buffer_reference : require
#extension GL_EXT_control_flow_attributes : require
#extension GL_EXT_nonuniform_qualifier : require
#extension GL_EXT_scalar_block_layout : require

#define DIORAMA_SHARED_BEGIN(layer)
#define DIORAMA_SHARED_END
#define CHECK_SIZE(Type, bytes)
// ADDRESS(Type) points to an array in device memory, whose elements are `pointer.at[index]`.
#define DECLARE_ADDRESS(Type, alignment)                                                      \
  layout(buffer_reference, scalar, buffer_reference_align = alignment) buffer Type##Address { \
    Type at[];                                                                                \
  };
#define ADDRESS(Type) Type##Address
#define SHARED_FUNCTION

DECLARE_ADDRESS(uint, 4)
DECLARE_ADDRESS(float, 4)

#endif

#endif

#pragma once

#include <cstdint>
#include <span>
#include <vector>

#include <absl/functional/function_ref.h>
#include <glm/vec2.hpp>
#include <glm/vec3.hpp>
#include <glm/vec4.hpp>

#include "diorama/image.hpp"

namespace diorama::render {

struct FacePoint {
  uint32_t face = 0;
  glm::vec2 position{0.0F};  ///< From -1 to 1.
};

FacePoint project_onto_cube(const glm::vec3& d);
/// To that point of the cube of side 2.
glm::vec3 cube_direction(const FacePoint& point);

/// Radiance by direction on the host, with faces in Vulkan's order and orientation.
class CubeMap {
 public:
  /// Calls `radiance` with the unit direction of each texel's centre, on all cores.
  CubeMap(uint32_t size, absl::FunctionRef<glm::vec4(const glm::vec3&)> radiance);

  /// Resamples an `rgba32f` equirectangular image, keeping the energy of even a one-pixel sun.
  static CubeMap from_equirectangular(const Image& image, uint32_t size);

  CubeMap halved() const;

  /// Bilinear within the face that `direction` meets.
  glm::vec4 sample(const glm::vec3& direction) const;

  uint32_t size() const { return size_; }
  std::span<const glm::vec4> texels() const { return texels_; }
  std::span<glm::vec4> texels() { return texels_; }
  glm::vec3 direction(size_t texel) const;
  float solid_angle(size_t texel) const;

 private:
  explicit CubeMap(uint32_t size) : size_(size), texels_(size_t{6} * size * size) {}

  /// Through the point `offset` texels from the texel's corner, on the cube of side 2.
  glm::vec3 ray(size_t texel, glm::vec2 offset) const;

  uint32_t size_;
  std::vector<glm::vec4> texels_;
};

/// The unit direction at (u, v) of an equirectangular image.
glm::vec3 equirectangular_direction(glm::vec2 uv);

}  // namespace diorama::render

#pragma once

#include <atomic>

#include "formats/load_context.hpp"

namespace diorama {

/// The value of the spherical harmonic of degree 0.
inline constexpr float constant_harmonic = 0.28209479F;

/// One splat as files give it. See `Splats`.
struct Splat {
  glm::vec3 position{0.0F};
  glm::vec3 scale{0.0F};
  glm::vec4 rotation{0, 0, 0, 1};  ///< Of any length.
  glm::vec4 color{0.0F};
};

/// The unit quaternion whose other three components are given, in order. The largest is positive.
glm::vec4 from_smallest_three(const glm::vec3& three, int largest);

/// Gathers the splats of a file. Each is set once, from any thread.
class SplatCloud {
 public:
  /// `harmonics` is how many the file has for each splat. Only whole degrees up to 3 are kept.
  SplatCloud(size_t count, size_t harmonics, LoadContext& context);

  size_t size() const { return positions_.size(); }
  size_t harmonic_count() const { return harmonics_.size(); }

  /// One that is not finite becomes invisible.
  void set(size_t index, const Splat& splat);
  void set_harmonic(size_t index, size_t harmonic, const glm::vec3& value);

  /// A scene of one node, which holds the splats.
  Scene make_scene(std::string format, const Transform& place = {}, bool is_antialiased = false);

 private:
  LoadContext& context_;
  Primitive primitive_{.topology = Topology::points};
  std::span<glm::vec3> positions_;
  std::span<glm::vec3> scales_;
  std::span<glm::vec4> rotations_;
  std::span<glm::vec4> colors_;
  std::vector<std::span<glm::vec3>> harmonics_;
  std::atomic<size_t> damaged_ = 0;
};

}  // namespace diorama

#pragma once

#include <functional>
#include <numbers>

#include "diorama/renderer.hpp"
#include "support/matchers.hpp"

namespace diorama::test {

inline constexpr float pi = std::numbers::pi_v<float>;

/// The square from -1 to 1 in the plane z = 0, facing +Z, with (0, 0) of its UVs at the top left.
Primitive square(MaterialId material = {});
Primitive unit_sphere(MaterialId material = {});

Material unlit(const glm::vec4& color);
Image image_of(uint32_t width, const std::vector<glm::u8vec4>& pixels);
Image environment_of(const std::function<glm::vec3(const glm::vec3& direction)>& radiance);
Image uniform_environment(float radiance);

/// The largest difference between two images in any channel.
float largest_difference(const Image& a, const Image& b);

/// The device that the variable DIORAMA_TEST_DEVICE names. Without that it is Vulkan's best, under
/// the validation layer, so that any of its messages fails the test.
DeviceSettings tested_device();
bool tests_native_device();

/// Renders on the tested device. By default it looks at the square from -1 to 1 in parallel
/// projection, and returns linear light with alpha.
class RenderTest : public testing::Test {
 protected:
  RenderTest();

  NodeId add(Primitive primitive, const Material& material, const Transform& local = {});
  TextureMap add_map(const Image& image,
                     const Sampler& sampler = {Filter::nearest, Filter::nearest});

  const Picture& render() { return picture = renderer.render(scene, shot); }

  /// The last picture's pixel at (x, y), each from -1 to 1 with +y up.
  glm::vec4 at(double x, double y) const;

  Renderer renderer{tested_device()};
  Scene scene;
  Shot shot;
  Picture picture;
};

}  // namespace diorama::test

/// For a test of what only the Vulkan back end has.
#define SKIP_ON_THE_NATIVE_DEVICE(lack) \
  if (diorama::test::tests_native_device()) GTEST_SKIP() << "the native device has no " lack

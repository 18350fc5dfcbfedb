#include "fixture.hpp"

#include <cstdlib>

#include "base/bytes.hpp"

namespace diorama::test {
namespace {

/// The convention of `Shot::environment`, solved for the direction.
glm::vec3 direction_at(float u, float v) {
  const float longitude = 2 * pi * (u - 0.5F);
  return {std::sin(pi * v) * std::cos(longitude), std::cos(pi * v),
          std::sin(pi * v) * std::sin(longitude)};
}

}  // namespace

Primitive square(MaterialId material) {
  return {.positions = {{-1, -1, 0}, {1, -1, 0}, {1, 1, 0}, {-1, 1, 0}},
          .normals = std::vector<glm::vec3>(4, {0, 0, 1}),
          .uvs = {SharedArray<glm::vec2>{{0, 1}, {1, 1}, {1, 0}, {0, 0}}},
          .indices = {0, 1, 2, 0, 2, 3},
          .material = material};
}

Primitive unit_sphere(MaterialId material) {
  constexpr uint32_t steps = 48;
  std::vector<glm::vec3> points;
  std::vector<uint32_t> indices;
  for (uint32_t row = 0; row <= steps; ++row) {
    for (uint32_t column = 0; column <= steps; ++column) {
      const auto i = static_cast<uint32_t>(points.size());
      points.push_back(
          direction_at(static_cast<float>(column) / steps, static_cast<float>(row) / steps));
      if (row == steps || column == steps) continue;
      indices.insert(indices.end(), {i, i + 1, i + steps + 2, i, i + steps + 2, i + steps + 1});
    }
  }
  return {.positions = points, .normals = points, .indices = indices, .material = material};
}

Material unlit(const glm::vec4& color) {
  return {.base_color = color,
          .alpha_mode = color.a < 1 ? AlphaMode::blend : AlphaMode::opaque,
          .unlit = true};
}

Image image_of(uint32_t width, const std::vector<glm::u8vec4>& pixels) {
  return {width, static_cast<uint32_t>(pixels.size() / width), PixelFormat::rgba8,
          share_bytes(SharedArray(pixels))};
}

Image environment_of(const std::function<glm::vec3(const glm::vec3&)>& radiance) {
  std::vector<glm::vec4> pixels;
  for (int y = 0; y < 64; ++y) {
    for (int x = 0; x < 128; ++x) {
      pixels.emplace_back(radiance(direction_at((x + 0.5F) / 128, (y + 0.5F) / 64)), 1);
    }
  }
  return {128, 64, PixelFormat::rgba32f, share_bytes(SharedArray(pixels))};
}

Image uniform_environment(float radiance) {
  return environment_of([=](const glm::vec3&) { return glm::vec3(radiance); });
}

float largest_difference(const Image& a, const Image& b) {
  float largest = 0;
  for (uint32_t y = 0; y < a.height; ++y) {
    for (uint32_t x = 0; x < a.width; ++x) {
      const glm::vec4 difference = glm::abs(a.pixel(x, y) - b.pixel(x, y));
      largest = std::max({largest, difference.r, difference.g, difference.b, difference.a});
    }
  }
  return largest;
}

DeviceSettings tested_device() {
  const char* name = std::getenv("DIORAMA_TEST_DEVICE");
  return name != nullptr ? DeviceSettings{.device = name} : DeviceSettings{.validate = true};
}

bool tests_native_device() { return tested_device().device.starts_with(native_device_name); }

RenderTest::RenderTest()
    : shot{.width = 65,
           .height = 65,
           .view =
               look_at({0, 0, 5}, {0, 0, 0}, {0, 1, 0}, {.projection = Projection::orthographic}),
           .options = preset(Quality::preview),
           .format = PixelFormat::rgba32f} {
  shot.options.background.mode = BackgroundMode::transparent;
}

NodeId RenderTest::add(Primitive primitive, const Material& material, const Transform& local) {
  primitive.material = scene.materials.add(material);
  return scene.nodes.add({.mesh = scene.meshes.add({"mesh", {primitive}})}, local);
}

TextureMap RenderTest::add_map(const Image& image, const Sampler& sampler) {
  return {scene.textures.add({.levels = {image}}), sampler};
}

glm::vec4 RenderTest::at(double x, double y) const {
  return picture.image.pixel(static_cast<uint32_t>((1 + x) / 2 * picture.image.width),
                             static_cast<uint32_t>((1 - y) / 2 * picture.image.height));
}

}  // namespace diorama::test

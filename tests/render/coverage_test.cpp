// Triangles that share edges must cover each sample exactly once.
#include <random>

#include "fixture.hpp"

namespace diorama::test {
namespace {

class Coverage : public RenderTest {
 protected:
  double between(double low, double high) {
    return std::uniform_real_distribution(low, high)(random);
  }

  /// A square that reaches `reach` each way, cut into random triangles. Its corners are multiples
  /// of `lattice`, if that is not 0.
  Primitive shards(uint32_t cells, double reach, double lattice = 0) {
    std::vector<glm::vec3> points;
    std::vector<uint32_t> indices;
    for (uint32_t y = 0; y <= cells; ++y) {
      for (uint32_t x = 0; x <= cells; ++x) {
        // Every cell stays convex.
        const glm::dvec2 strayed(x + between(-0.2, 0.2), y + between(-0.2, 0.2));
        const glm::dvec2 place = (strayed / double(cells) * 2.0 - 1.0) * reach;
        const auto i = static_cast<uint32_t>(points.size());
        points.emplace_back(lattice > 0 ? glm::round(place / lattice) * lattice : place, 0);
        if (x == cells || y == cells) continue;
        const std::array around{i, i + 1, i + cells + 2, i + cells + 1};
        const size_t first = random() % 2;
        for (const size_t corner : {0, 1, 2, 0, 2, 3})
          indices.push_back(around.at((first + corner) % 4));
      }
    }
    return {.positions = points, .indices = indices};
  }

  /// A crack lowers a pixel's alpha. A double hit raises it, where the sheet is blended.
  void expect_one_layer(const Primitive& sheet) {
    for (const float alpha : {1.0F, 0.5F}) {
      scene = {};
      Material material = unlit({1, 1, 1, alpha});
      material.double_sided = true;
      add(sheet, material);
      for (const bool msaa : {false, true}) {
        shot.options.antialiasing.msaa = msaa;
        const Image& image = render().image;
        for (uint32_t i = 0; i < image.width * image.height; ++i)
          ASSERT_EQ(image.pixel(i % image.width, i / image.width).a, alpha)
              << "pixel " << i << ", msaa " << msaa;
      }
    }
  }

  std::mt19937 random{3};
};

TEST_F(Coverage, HoldsForTrianglesOfEverySize) {
  shot.width = shot.height = 150;
  for (const uint32_t cells : {1, 2, 5, 17, 60, 190, 330}) expect_one_layer(shards(cells, 2));
}

TEST_F(Coverage, HoldsWhereCornersAndEdgesLieExactlyOnSamples) {
  shot.width = shot.height = 128;
  const double pixel = 2.0 / 128;
  for (const double lattice : {pixel / 2, pixel / 8}) {
    for (const uint32_t cells : {3, 11, 32}) expect_one_layer(shards(cells, 2, lattice));
  }
}

TEST_F(Coverage, HoldsWhereTrianglesAreClipped) {
  if (!tests_native_device())
    GTEST_SKIP() << "Vulkan leaves the rounding of clipped corners to the driver";
  shot.width = 141;
  shot.height = 99;
  for (int round = 0; round < 40; ++round) {
    // The sheet fills the view, and passes behind the camera and far beyond the guard band.
    const double turn = between(0, 7);
    const glm::dvec3 eye(between(-1, 1), between(-1, 1), between(0.05, 1));
    shot.view = look_at(eye, eye + glm::dvec3(std::cos(turn), std::sin(turn), -1), {0, 0, 1},
                        {.vertical_angle = 0.8F, .near = 0.01F});
    expect_one_layer(shards(1 + random() % 40, std::exp2(between(4, 12))));
  }
}

}  // namespace
}  // namespace diorama::test

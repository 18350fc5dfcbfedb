#include "diorama/math.hpp"

#include <numbers>
#include <random>

#include <glm/gtc/quaternion.hpp>

#include "support/matchers.hpp"

namespace diorama::test {
namespace {

using glm::dvec3, glm::mat3, glm::vec3;

const glm::quat quarter_turn_about_z = glm::angleAxis(std::numbers::pi_v<float> / 2, vec3(0, 0, 1));

class Math : public testing::Test {
 protected:
  vec3 random_vector() { return {uniform(random), uniform(random), uniform(random)}; }
  mat3 random_matrix() { return {random_vector(), random_vector(), random_vector()}; }
  glm::quat random_rotation() {
    return glm::normalize(glm::quat(uniform(random), random_vector()));
  }

  std::mt19937 random{1};
  std::uniform_real_distribution<float> uniform{-2, 2};
};

void expect_round_trip(const mat3& linear) {
  const Transform parts = to_transform({linear, {1e9, 0.125, -3}});
  EXPECT_NEAR(glm::length(parts.rotation), 1, 1e-6);
  const Affine back = to_affine(parts);
  EXPECT_EQ(back.translation, dvec3(1e9, 0.125, -3));
  for (int column = 0; column < 3; ++column) {
    const double tolerance = 1e-5 * glm::length(dvec3(linear[column]));
    EXPECT_TRUE(is_near(back.linear[column], linear[column], tolerance));
  }
}

TEST_F(Math, PartsApplyAsScaleAndShearThenRotationThenTranslation) {
  const Transform parts{{10, 20, 30}, quarter_turn_about_z, {2, 3, 4}, {5, 6, 7}};
  // Scale and shear take (1, 1, 1) to (2 + 5 + 6, 3 + 7, 4).
  EXPECT_TRUE(is_near(to_affine(parts) * dvec3(1), {0, 33, 34}, 1e-5));
}

TEST_F(Math, AProductAppliesItsRightSideFirst) {
  const Affine scale{mat3(2)};
  const Affine shift{.translation = {1, 0, 0}};
  EXPECT_EQ(scale * shift * dvec3(1), dvec3(4, 2, 2));
  EXPECT_EQ(shift * scale * dvec3(1), dvec3(3, 2, 2));
}

TEST_F(Math, AnInverseUndoesItsMapAndAFlatMapHasNone) {
  const Affine map = to_affine({{5, 6, 7}, random_rotation(), {-2, 3, 0.5F}, {1, 0, 1}});
  EXPECT_TRUE(is_near(inverse(map) * (map * dvec3(1, 2, 3)), {1, 2, 3}, 1e-5));
  EXPECT_FALSE(std::isfinite(inverse(to_affine({.scale = {1, 0, 1}})).linear[1][1]));
}

TEST_F(Math, AnInverseTakesAFarOriginBackToZero) {
  const Affine map = to_affine({{451234.5, 120, 5412345.25}, random_rotation(), {3, 3, 3}});
  EXPECT_TRUE(is_near(inverse(map) * map.translation, dvec3(0), 1e-6));
}

TEST_F(Math, SplittingRecoversARotationAndScaleWithNoShear) {
  for (int i = 0; i < 1000; ++i) {
    const Transform parts{.rotation = random_rotation(),
                          .scale = glm::abs(random_vector()) + 0.01F};
    const Transform split = to_transform(to_affine(parts));
    ASSERT_TRUE(is_near(split.scale, parts.scale, 1e-5));
    ASSERT_NEAR(std::abs(glm::dot(split.rotation, parts.rotation)), 1, 1e-5);
    ASSERT_EQ(split.shear, vec3(0));
  }
}

TEST_F(Math, AMirrorBecomesANegativeScaleInX) {
  for (const vec3 scale : {vec3(-2, 3, 4), vec3(2, -3, 4), vec3(-2, -3, -4)}) {
    const Affine map = to_affine({.rotation = random_rotation(), .scale = scale});
    EXPECT_TRUE(is_mirroring(map));
    EXPECT_TRUE(is_near(to_transform(map).scale, {-2, 3, 4}, 1e-5));
    expect_round_trip(map.linear);
  }
  EXPECT_FALSE(is_mirroring(to_affine({.scale = {-2, -3, 4}})));
}

TEST_F(Math, ShearedMatricesOfAnyMagnitudeSurviveSplitting) {
  for (int i = 0; i < 300 && !HasFailure(); ++i) {
    for (const float size : {1e-30F, 1.0F, 1e30F}) expect_round_trip(random_matrix() * size);
  }
}

TEST_F(Math, SingularMatricesSurviveSplitting) {
  for (int i = 0; i < 20 && !HasFailure(); ++i) {
    // Every way to pick three columns from these, which span only a plane.
    const vec3 a = i == 0 ? vec3(1, 0, 0) : random_vector();
    const vec3 b = i == 0 ? vec3(0, 0, 1) : random_vector();
    const vec3 columns[] = {vec3(0), a, -2.0F * a, 0.3F * a, b, a + b};
    for (size_t pick = 0; pick < 216; ++pick) {
      expect_round_trip({columns[pick % 6], columns[pick / 6 % 6], columns[pick / 36]});
    }
  }
}

TEST_F(Math, CollapsedAxesAddNoShear) {
  for (unsigned axes = 0; axes < 8; ++axes) {
    const vec3 scale(axes & 1, axes & 2, axes & 4);
    const Transform split =
        to_transform(to_affine({.rotation = random_rotation(), .scale = scale}));
    EXPECT_EQ(split.shear, vec3(0)) << to_text(scale);
    EXPECT_TRUE(is_near(glm::abs(split.scale), scale, 1e-5));
  }
}

TEST_F(Math, ATransformedBoxIsTheBoxAroundItsTransformedCorners) {
  const Affine map{random_matrix(), random_vector()};
  const Box box{{-1, 2, 3}, {4, 5, 7}};
  Box expected;
  for (int corner = 0; corner < 8; ++corner) {
    expected.include(map *
                     glm::mix(box.min, box.max, glm::bvec3(corner & 1, corner & 2, corner & 4)));
  }
  EXPECT_TRUE(is_near((map * box).min, expected.min, 1e-12));
  EXPECT_TRUE(is_near((map * box).max, expected.max, 1e-12));
  EXPECT_TRUE((map * Box{}).empty());
}

}  // namespace
}  // namespace diorama::test

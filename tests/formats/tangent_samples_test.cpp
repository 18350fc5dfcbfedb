// Compares generated tangents with those that MikkTSpace exporters stored in the sample models.

#include <cmath>

#include <glm/trigonometric.hpp>

#include "diorama/load.hpp"
#include "support/files.hpp"

namespace diorama::test {
namespace {

/// The share of corners whose generated tangent has the stored sign and lies within 0.1°.
double agreement(const std::filesystem::path& model) {
  const Scene scene = load_scene(sample_data() / "khronos" / model);
  double corners = 0;
  double agreeing = 0;
  for (const MeshId id : scene.meshes.ids()) {
    for (const Primitive& stored : scene.meshes[id].primitives) {
      if (stored.tangents.empty()) continue;
      const Primitive generated = with_tangents(stored);
      for (size_t i = 0; i < stored.indices.size(); ++i) {
        const glm::vec4 theirs = stored.tangents[stored.indices[i]];
        const glm::vec4 ours = generated.tangents[generated.indices[i]];
        const float cosine = glm::dot(glm::normalize(glm::vec3(theirs)), glm::vec3(ours));
        if (ours.w == theirs.w && cosine > std::cos(glm::radians(0.1F))) ++agreeing;
        ++corners;
      }
    }
  }
  return agreeing / corners;
}

TEST(TangentSamples, AgreeWithExporters) {
  SKIP_WITHOUT_SAMPLE_DATA();
  EXPECT_EQ(agreement("AnisotropyStrengthTest/glTF-Binary/AnisotropyStrengthTest.glb"), 1.0);
  EXPECT_EQ(agreement("AlphaBlendModeTest/glTF-Binary/AlphaBlendModeTest.glb"), 1.0);
  // The rest belong to triangles without area in the texture, where any tangent will do.
  EXPECT_GT(agreement("WaterBottle/glTF/WaterBottle.gltf"), 0.99);
}

}  // namespace
}  // namespace diorama::test

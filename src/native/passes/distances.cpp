#include "native/passes/distances.hpp"

namespace diorama::render::native {
namespace {

struct SceneDistances : Plane<float> {};

}  // namespace

const Plane<float>& find_distances(const Frame& frame, const VisibilityBuffer& buffer) {
  const PassTimer timer = frame.time("distances");
  Plane<float>& distances = frame.lasting.get<SceneDistances>();
  buffer.copy_depths(distances);
  const glm::vec4 nearness = frame.plan.view.data.nearness;
  for_each_row(distances.size().y, [&distances, nearness](uint32_t y) {
    const glm::vec4 law = nearness;
    for (float& value : std::span(distances.row(y), distances.size().x))
      value = value > 0 ? (law.z * value + law.w) / (law.x * value + law.y) : no_distance;
  });
  return distances;
}

}  // namespace diorama::render::native

#include "plan/labels/silhouettes.hpp"

#include <bit>

#include "base/axes.hpp"
#include "base/fail.hpp"
#include "base/parallel.hpp"

namespace diorama::render {
namespace {

/// In pixels. It is the whole picture if the box reaches behind the camera.
Box box_in_picture(const Box& box, const PlacedView& view) {
  const auto shuts_out = [&](const glm::dvec4& plane) {
    const glm::dvec3 normal(plane);
    return glm::dot(normal, box.center()) + glm::dot(glm::abs(normal), box.size()) / 2 < -plane.w;
  };
  if (box.empty() || std::ranges::any_of(view.data.frustum.planes, shuts_out)) return {};
  Box seen;
  for (int corner = 0; corner < 8; ++corner) {
    const glm::dvec3 point = corner_of(box, corner);
    const glm::dvec4 clip =
        glm::dmat4(view.data.clip_from_world) * glm::dvec4(point - view.position, 1);
    if (!(clip.w > 0)) return {glm::dvec3(0), {view.size(), 0}};
    seen.include({(glm::dvec2(clip) / clip.w * 0.5 + 0.5) * glm::dvec2(view.size()), 0});
  }
  return seen;
}

std::vector<Box> boxes_by_id(const SceneMirror& scene, const PlacedView& view) {
  std::vector<Box> boxes(1);
  const auto include = [&](uint32_t slot, const Box& box) {
    boxes.resize(std::max<size_t>(boxes.size(), slot + 2));
    boxes[slot + 1].include(box);
  };
  const ObjectBlocks& objects = scene.objects();
  for (uint32_t object = 0; object < objects.objects().size(); ++object) {
    if (objects.contains(object))
      include(objects.objects()[object].node, box_in_picture(objects.box_of(object), view));
  }
  for (const ShownCloud& cloud : scene.splats().clouds())
    include(cloud.node, {glm::dvec3(0), {view.size(), 0}});
  return boxes;
}

}  // namespace

SilhouetteLayout lay_out_silhouettes(const SceneMirror& scene, const PlacedView& view,
                                     float margin) {
  constexpr uint64_t most_words = 1 << 28;
  const std::vector<Box> boxes = boxes_by_id(scene, view);
  SilhouetteLayout layout{std::vector<SilhouetteData>(boxes.size(), {{0, 0}, {0, 0}, 0})};
  const auto cell_at = [&](const glm::dvec2& pixel) {
    return glm::uvec2(glm::clamp(pixel, glm::dvec2(0), glm::dvec2(view.size()) - 1.0)) /
           glm::uvec2(pixels_per_word, 1);
  };
  for (size_t id = 0; id < boxes.size(); ++id) {
    if (boxes[id].empty()) continue;
    const glm::uvec2 corner = cell_at(boxes[id].min - double{margin});
    const glm::uvec2 size = cell_at(boxes[id].max + double{margin}) - corner + 1U;
    if (layout.word_count + uint64_t{size.x} * size.y > most_words) {
      fail(ErrorKind::unsupported,
           "the nodes overlap too much to measure each one's area; lower the resolution");
    }
    layout.by_id[id] = {corner, size, layout.word_count};
    layout.word_count += size.x * size.y;
  }
  return layout;
}

SharedArray<uint32_t> measure_silhouettes(const SilhouetteLayout& layout,
                                          std::span<const uint32_t> words, uint32_t width) {
  const uint32_t in_last_word = (1U << width % pixels_per_word) - 1;
  return build_in_parallel<uint32_t>(layout.by_id.size(), [&](size_t id) {
    const auto& [corner, size, first_word] = layout.by_id[id];
    uint32_t area = 0;
    for (uint32_t i = 0; i < size.x * size.y; ++i) {
      const bool is_last = corner.x + i % size.x == width / pixels_per_word;
      area += std::popcount(words[first_word + i] & (is_last ? in_last_word : ~0U));
    }
    return area;
  });
}

}  // namespace diorama::render

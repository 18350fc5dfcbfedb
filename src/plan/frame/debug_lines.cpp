#include "plan/frame/debug_lines.hpp"

#include <glm/matrix.hpp>

#include "base/axes.hpp"

namespace diorama::render {
namespace {

/// Each bit of a corner's number chooses a side.
void add_edges(Overlay& overlay, absl::FunctionRef<glm::dvec3(int)> corner, const glm::vec4& color,
               float hidden_opacity) {
  for (int from = 0; from < 8; ++from) {
    for (const int bit : {1, 2, 4}) {
      if ((from & bit) == 0)
        overlay.lines.push_back({corner(from), corner(from | bit), color, 1.2F, hidden_opacity});
    }
  }
}

void add_box(Overlay& overlay, const Box& box, const glm::vec4& color, float hidden_opacity) {
  const auto corner = [&](int number) { return corner_of(box, number); };
  add_edges(overlay, corner, color, hidden_opacity);
}

void add_frustum(Overlay& overlay, const Frustum& frustum, const glm::vec4& color) {
  const auto corner = [&](int number) {
    const glm::dvec4 x = frustum.planes[number & 1];
    const glm::dvec4 y = frustum.planes[2 + (number >> 1 & 1)];
    const glm::dvec4 z = frustum.planes[4 + (number >> 2)];
    return -glm::dvec3(x.w, y.w, z.w) * glm::inverse(glm::dmat3(x, y, z));
  };
  add_edges(overlay, corner, color, 0.3F);
}

/// Those that are only a few pixels wide would be a blur.
void add_boxes(Overlay& overlay, const ObjectBlocks& objects, const PlacedView& view) {
  constexpr double least_pixels = 6;
  const glm::dvec2 pixel = view.data.pixel_size;
  for (uint32_t object = 0; object < objects.objects().size(); ++object) {
    const Box box = objects.box_of(object);
    const double distance = glm::distance(box.center(), view.position);
    if (!objects.contains(object) ||
        !(glm::length(box.size()) > 2 * least_pixels * (pixel.x + pixel.y * distance))) {
      continue;
    }
    add_box(overlay, box, {0.4F, 0.9F, 0.55F, 0.8F}, 0);
  }
}

}  // namespace

Overlay with_debug_lines(Overlay overlay, const Plan& plan) {
  if (const Box box = plan.scene.selection_box(); !box.empty())
    add_box(overlay, box, overlay.outline_color, 0.4F);
  if (plan.options.debug.boxes) add_boxes(overlay, plan.scene.objects(), plan.view);
  if (plan.options.debug.light_frusta) {
    for (const ShadowView& one : plan.light.shadow_views)
      add_frustum(overlay, one.placed.data.frustum, {1, 0.85F, 0.3F, 1});
  }
  if (plan.culling_view) add_frustum(overlay, plan.culling_view->data.frustum, {0.3F, 0.8F, 1, 1});
  return overlay;
}

}  // namespace diorama::render

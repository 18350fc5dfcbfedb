#include "plan/labels/data_plan.hpp"

#include <cstring>

#include "base/parallel.hpp"

namespace diorama::render {
namespace {

/// An array of `make(index, point)` for the pixels that have a surface. The point counts from the
/// camera.
template <class Element>
SharedArray<Element> map_points(const PixelData& data, const ViewData& view, const auto& make) {
  return build_in_parallel<Element>(data.ids.size(), [&](size_t index) {
    if (data.ids[index] == 0) return Element(0);
    const glm::vec3 pixel(glm::vec2(index % data.width, index / data.width) + 0.5F, 1);
    return Element(make(
        index, view.start_from_pixel * pixel + view.ray_from_pixel * pixel * data.depths[index]));
  });
}

glm::vec2 pixel_of(const glm::vec3& point, const glm::mat4& clip_from_world, glm::vec2 size) {
  const glm::vec4 clip = clip_from_world * glm::vec4(point, 1);
  return clip.w > 0 ? (glm::vec2(clip) / clip.w * 0.5F + 0.5F) * size : glm::vec2(NAN);
}

}  // namespace

DataPlanes::DataPlanes(const DataPlan& plan)
    : plan_(plan), data_{plan.view.size().x, plan.view.size().y} {
  const auto allocate = [&]<class Element>(SharedArray<Element>& array, std::span<Element>& plane) {
    array = SharedArray<Element>::build(size_t{data_.width} * data_.height,
                                        [&](std::span<Element> elements) { plane = elements; });
  };
  allocate(data_.depths, depths);
  allocate(data_.normals, normals);
  allocate(data_.ids, ids);
  if (plan.has(Label::material_ids)) allocate(data_.material_ids, material_ids);
  if (plan.has(Label::base_color)) allocate(data_.base_colors, base_colors);
  if (plan.has(Label::roughness_metalness))
    allocate(data_.roughness_metalness, roughness_metalness);
  if (plan.has(Label::flow)) allocate(ways_back_, ways_back);
}

void DataPlanes::clear(size_t first, size_t count) const {
  const auto clear_each = [&](const auto&... planes) {
    ((planes.empty()
          ? nullptr
          : std::memset(static_cast<void*>(&planes[first]), 0, count * sizeof(planes[0]))),
     ...);
  };
  clear_each(depths, normals, ids, material_ids, base_colors, roughness_metalness, ways_back);
}

PixelData DataPlanes::finish(std::span<const uint32_t> silhouette_words) {
  const PlacedView& view = plan_.view;
  if (plan_.has(Label::positions)) {
    data_.positions = map_points<glm::vec3>(
        data_, view.data,
        [&](size_t /*index*/, glm::dvec3 point) { return view.position + point; });
  }
  if (plan_.has(Label::flow)) {
    const glm::mat4 earlier = reproject(view, plan_.earlier_view).clip_from_world;
    // Projecting both ends alike leaves exactly 0 where nothing has moved.
    data_.flow = map_points<glm::vec2>(data_, view.data, [&](size_t index, glm::vec3 point) {
      return pixel_of(point + ways_back[index], earlier, plan_.earlier_view.size()) -
             pixel_of(point, view.data.clip_from_world, view.size());
    });
  }
  if (plan_.silhouettes)
    data_.whole_areas = measure_silhouettes(*plan_.silhouettes, silhouette_words, data_.width);
  return std::move(data_);
}

}  // namespace diorama::render

#include "vulkan/rays/triangle_store.hpp"

#include "base/fail.hpp"
#include "base/parallel.hpp"
#include "vulkan/rays/halving_order.hpp"

namespace diorama::render::vulkan {
namespace {

struct TriangleList {
  std::vector<glm::uvec3> indices;
  std::vector<float> area_shares;
  double area = 0.0;
};

double area_of(const glm::dmat3& points) {
  return glm::length(glm::cross(points[1] - points[0], points[2] - points[0])) / 2;
}

TriangleList list_triangles(const Geometry& geometry, bool with_areas, bool sorted) {
  const Primitive primitive = rework(geometry.source, geometry.needs).value_or(geometry.source);
  const auto corners_of = [&](uint32_t triangle) {
    const glm::uvec3 places = 3 * triangle + glm::uvec3(0, 1, 2);
    const SharedArray<uint32_t>& indices = primitive.indices;
    return indices.empty() ? places
                           : glm::uvec3(indices[places.x], indices[places.y], indices[places.z]);
  };
  const auto points_of = [&](const glm::uvec3& corners) {
    const SharedArray<glm::vec3>& positions = primitive.positions;
    return glm::mat3(positions[corners.x], positions[corners.y], positions[corners.z]);
  };

  std::vector<OrderedBox> boxes;
  boxes.reserve(primitive.triangle_count());
  for (uint32_t triangle = 0; triangle < primitive.triangle_count(); ++triangle) {
    const glm::mat3 p = points_of(corners_of(triangle));
    if (!std::isfinite(area_of(p))) continue;
    boxes.push_back(
        {glm::min(p[0], glm::min(p[1], p[2])), glm::max(p[0], glm::max(p[1], p[2])), triangle});
  }
  if (sorted) sort_for_halving(boxes);

  TriangleList list;
  list.indices.reserve(boxes.size());
  std::vector<double> sums;
  for (const OrderedBox& box : boxes) {
    list.indices.push_back(corners_of(box.item));
    if (with_areas) sums.push_back(list.area += area_of(points_of(list.indices.back())));
  }
  list.area_shares.resize(sums.size());
  std::ranges::transform(sums, list.area_shares.begin(),
                         [&](double sum) { return list.area > 0 ? sum / list.area : 1; });
  return list;
}

}  // namespace

void TriangleStore::drop_unused() {
  absl::erase_if(entries_, [&](const auto& item) {
    if (!item.second.geometry.expired()) return false;
    space_.free(item.second.stored.indices);
    space_.free(item.second.stored.areas);
    return true;
  });
}

void TriangleStore::request(const std::shared_ptr<const Geometry>& geometry, bool with_areas) {
  const auto& source = geometry->at_rest ? geometry->at_rest : geometry;
  const auto [found, is_new] = entries_.try_emplace(source.get());
  Entry& entry = found->second;
  if (!is_new && (entry.has_areas || !with_areas)) return;
  entry.geometry = source;
  entry.has_areas = with_areas;
  if (!std::exchange(entry.is_requested, true)) requested_.push_back(source.get());
}

void TriangleStore::upload_requested() {
  const std::vector<const Geometry*> requested = std::exchange(requested_, {});
  std::vector<TriangleList> lists(requested.size());
  parallel_for(lists.size(), [&](size_t i) {
    lists[i] = list_triangles(*requested[i], entries_.at(requested[i]).has_areas,
                              context_.device.preferences().sorted_structures);
  });
  for (size_t i = 0; i < lists.size(); ++i) {
    Entry& entry = entries_.at(requested[i]);
    space_.free(entry.stored.indices);
    entry.stored = {space_.allocate(3 * lists[i].indices.size()),
                    space_.allocate(lists[i].area_shares.size()), lists[i].area};
    entry.is_requested = false;
  }
  if (space_.extent() > UINT32_MAX)
    fail(ErrorKind::unsupported, "the scene's triangles are too many to trace");
  context_.uploader.grow(buffer_, "traced triangles", space_.extent() * sizeof(uint32_t));

  const auto write = [&](const Range& place, const auto& words) {
    context_.uploader.write(buffer_.id(), place.offset * sizeof(uint32_t),
                            std::as_bytes(std::span(words)));
  };
  for (size_t i = 0; i < lists.size(); ++i) {
    write(entries_.at(requested[i]).stored.indices, lists[i].indices);
    write(entries_.at(requested[i]).stored.areas, lists[i].area_shares);
  }
}

const StoredTriangles& TriangleStore::operator[](const Geometry& geometry) const {
  return entries_.at(geometry.at_rest ? geometry.at_rest.get() : &geometry).stored;
}

}  // namespace diorama::render::vulkan

#include "native/scene/host_geometry.hpp"

#include <glm/gtc/type_ptr.hpp>

#include "base/parallel.hpp"
#include "native/scene/skinning.hpp"

namespace diorama::render::native {
namespace {

/// A geometry's view, and what keeps its arrays alive.
class Listed : public StoredGeometry {
 public:
  Listed(HandleTable<const GeometryView*>& table, const GeometryView& first_view)
      : view(first_view), table_(table) {
    first_cluster = table.add(&view);
  }
  ~Listed() override { table_.remove(first_cluster); }
  Listed(const Listed&) = delete;
  Listed& operator=(const Listed&) = delete;

  GeometryView view;

 private:
  HandleTable<const GeometryView*>& table_;
};

struct AtRest final : Listed {
  using Listed::Listed;

  std::unique_ptr<Primitive> reworked;
  Clusters clusters;
  std::vector<uint32_t> rig_words;
  size_t vertex_count = 0;
};

struct Posed final : Listed {
  using Listed::Listed;

  std::array<std::vector<glm::vec3>, 2> positions;  // By `Geometry::side`.
  std::vector<glm::vec3> normals;
  std::vector<glm::vec4> tangents;
  std::vector<glm::vec4> colors;
  std::vector<Cluster> clusters;
  uint64_t pose = 0;
};

template <class Vector>
Attribute attribute_of(const std::vector<Vector>& values) {
  return Attribute(std::span(values));
}

void fit_cluster(Cluster& cluster, const GeometryView& view, std::span<const glm::vec3> positions) {
  glm::vec3 low(std::numeric_limits<float>::infinity());
  glm::vec3 high = -low;
  for (const uint32_t vertex :
       std::span(view.cluster_vertices + cluster.first_vertex, cluster.vertex_count)) {
    const glm::vec3& point = positions[vertex];
    if (!std::isfinite(point.x + point.y + point.z)) continue;
    low = glm::min(low, point);
    high = glm::max(high, point);
  }
  cluster.low = low.x > high.x ? glm::vec3(0) : low;
  cluster.high = low.x > high.x ? glm::vec3(0) : high;
  cluster.cone = Cluster().cone;
}

void run_task(const PoseTask& task, const PoseWork& work) {
  const Geometry& geometry = *task.posed;
  auto& posed = static_cast<Posed&>(*geometry.stored);
  if (std::exchange(posed.pose, geometry.pose) == geometry.pose) return;
  const auto& source = static_cast<const AtRest&>(*geometry.at_rest->stored);
  const VertexLayout& layout = geometry.at_rest->needs.layout;
  std::vector<glm::vec3>& positions = posed.positions.at(geometry.side);
  positions.resize(source.vertex_count);
  posed.normals.resize(layout.tangent > layout.normal ? positions.size() : 0);
  posed.tangents.resize(layout.uv > layout.tangent ? positions.size() : 0);
  posed.colors.resize(layout.size > layout.color ? positions.size() : 0);

  constexpr size_t vertices_per_task = 4096;
  parallel_chunks(positions.size(), vertices_per_task, [&](size_t begin, size_t end) {
    const GeometryView& from = source.view;
    for (auto i = static_cast<uint32_t>(begin); i < end; ++i) {
      const PosedVertex vertex = pose_vertex(
          {glm::make_vec3(from.positions[i]) - from.origin, glm::make_vec3(from.normals[i]),
           glm::make_vec4(from.tangents[i]), glm::make_vec4(from.colors[i])},
          i, source.rig_words, task, work);
      positions[i] = vertex.position;
      if (!posed.normals.empty()) posed.normals[i] = vertex.normal;
      if (!posed.tangents.empty()) posed.tangents[i] = vertex.tangent;
      if (!posed.colors.empty()) posed.colors[i] = vertex.color;
    }
  });
  constexpr size_t clusters_per_task = 128;
  parallel_chunks(posed.clusters.size(), clusters_per_task, [&](size_t begin, size_t end) {
    for (size_t i = begin; i < end; ++i) fit_cluster(posed.clusters[i], posed.view, positions);
  });
  posed.view.positions = attribute_of(positions);
  posed.view.normals = attribute_of(posed.normals);
  posed.view.tangents = attribute_of(posed.tangents);
  posed.view.colors = attribute_of(posed.colors);
  posed.view.earlier_positions = attribute_of(posed.positions.at(geometry.side ^ 1));
}

}  // namespace

GeometryView view_of(const Primitive& primitive, const Clusters& clusters) {
  return {.clusters = clusters.list,
          .cluster_vertices = clusters.vertices.data(),
          .corners = clusters.corners.data(),
          .positions = Attribute(primitive.positions.span()),
          .normals = Attribute(primitive.normals.span()),
          .tangents = Attribute(primitive.tangents.span()),
          .uvs = {Attribute(primitive.uvs[0].span()), Attribute(primitive.uvs[1].span())},
          .colors = Attribute(primitive.colors.span())};
}

void HostGeometries::store(std::span<PreparedGeometry> items,
                           const ProgressCallback& /*progress*/) {
  for (PreparedGeometry& item : items) {
    auto stored = std::make_unique<AtRest>(views_, view_of(item.primitive(), item.clusters));
    stored->view.origin = item.geometry->origin;
    stored->vertex_count = item.primitive().positions.size();
    stored->reworked = std::move(item.reworked);
    stored->clusters = std::move(item.clusters);
    stored->rig_words = std::move(item.rig_words);
    item.geometry->stored = std::move(stored);
  }
}

std::unique_ptr<StoredGeometry> HostGeometries::reserve_pose(const Geometry& at_rest) {
  const GeometryView& source = *views_[at_rest.stored->first_cluster];
  auto posed = std::make_unique<Posed>(views_, source);
  posed->clusters.assign(source.clusters.begin(), source.clusters.end());
  posed->view.clusters = posed->clusters;
  posed->view.origin = glm::vec3(0);
  return posed;
}

void HostGeometries::pose(const PoseWork& work) {
  parallel_for(work.tasks.size(), [&](size_t index) { run_task(work.tasks[index], work); });
}

}  // namespace diorama::render::native

#include "vulkan/culling/culling_setup.hpp"

#include "base/fail.hpp"

namespace diorama::render::vulkan {
namespace {

uint32_t flags_of(const DrawState& state, GeometryPath path, Purpose purpose) {
  const auto flag = [](bool condition, uint32_t bit) { return condition ? bit : 0; };
  const bool is_picture = purpose == Purpose::picture;
  return flag(!serves(state, purpose), bucket_ignored) |
         flag(state.is_see_through(), bucket_blended) |
         flag(state.has(feature_masked), bucket_masked) |
         flag(is_two_sided(state, purpose), bucket_double_sided) |
         flag(state.mirrored, bucket_mirrored) |
         flag(state.has(feature_uvs) && (is_picture || state.has(feature_masked)),
              bucket_textured) |
         flag(path_of(state, path) == GeometryPath::filtered, bucket_filtered) |
         flag(path_of(state, path) == GeometryPath::indirect, bucket_commands);
}

/// Spreads the bins evenly over the logarithms of the distances at which the scene lies.
glm::vec2 bin_law(const glm::dvec3& eye, const Box& bounds) {
  if (bounds.empty()) return {0, 0};
  const double far = glm::length(glm::max(eye - bounds.min, bounds.max - eye)) + 1e-30;
  const double near = glm::distance(eye, glm::clamp(eye, bounds.min, bounds.max));
  const double octaves = std::log2(far / std::clamp(near, far / 1024, far / 1.1));
  return glm::dvec2(octaves - std::log2(far), 1) * (distance_bins / octaves);
}

}  // namespace

GeometryPath choose_path(const Plan& plan, const gpu::Adapter& adapter) {
  const Options& options = plan.options;
  GeometryPath path = options.geometry.path;
  if (path == GeometryPath::automatic) path = adapter.preferences.geometry_path;
  if (path == GeometryPath::mesh && adapter.capabilities.max_mesh_groups == 0) {
    fail(ErrorKind::unsupported, "{} has no mesh shaders; leave geometry.path at auto",
         adapter.info.name);
  }
  // The other paths drop single triangles, which would only look like damage from elsewhere.
  if (plan.culling_view) return GeometryPath::indirect;
  // The edges of a triangle may colour pixels that its face would miss.
  const bool may_filter =
      options.culling.mode != CullingMode::none && options.wireframe.mode == WireframeMode::off;
  return path == GeometryPath::filtered && !may_filter ? GeometryPath::indirect : path;
}

CullingBudget::CullingBudget(const gpu::Capabilities& capabilities) : capabilities_(capabilities) {}

ListCapacities CullingBudget::capacities(std::span<const Bucket> buckets, GeometryPath path,
                                         glm::uvec2 resolution) const {
  uint64_t runs = 0;
  uint64_t clusters = 0;
  // Vertex indices hold a cluster's place, and are signed.
  uint64_t most_clusters = INT32_MAX / cluster_size;
  for (const Bucket& bucket : buckets) {
    runs += bucket.object_count + bucket.cluster_count / run_length;
    clusters += bucket.cluster_count;
    const GeometryPath taken = path_of(bucket.state, path);
    if (taken == GeometryPath::filtered) continue;
    const uint64_t per_call = taken == GeometryPath::mesh ? capabilities_.max_mesh_groups / 2
                                                          : capabilities_.max_indirect_draws;
    if (bucket.cluster_count > per_call) most_clusters = std::min(most_clusters, per_call);
  }
  constexpr uint64_t first_guess = 1 << 20;
  const uint64_t pixels = uint64_t{resolution.x} * resolution.y;
  const uint64_t room = std::min<uint64_t>(capabilities_.max_buffer_size, UINT32_MAX) / 2;
  return {runs_.capacity(std::min(runs, first_guess), room / sizeof(ClusterRun)),
          clusters_.capacity(std::min(clusters, first_guess), most_clusters),
          triangles_.capacity(std::min(clusters * cluster_size, std::max(first_guess, 2 * pixels)),
                              room / (3 * sizeof(uint32_t)))};
}

Shortage CullingBudget::review(const Counters& counters, const ListCapacities& had) {
  return runs_.review(counters.runs_needed, had.runs) +
         clusters_.review(counters.clusters_needed, had.clusters) +
         triangles_.review(counters.triangles_needed, had.triangles);
}

BucketTable::BucketTable(std::span<const Bucket> buckets, GeometryPath path, Purpose purpose,
                         const Options& options, uint32_t cluster_capacity) {
  for (const Bucket& bucket : buckets) {
    const float margin = bucket.state.has(feature_points) ? options.points.size : 0.0F;
    rows.push_back({.flags = flags_of(bucket.state, path, purpose),
                    .first_cell = cell_count,
                    .block_count = bucket.block_count,
                    .first_command = command_count,
                    .margin = bucket.state.has_faces() ? 0.0F : 1 + margin});
    cell_count += distance_bins * bucket.block_count;
    if ((rows.back().flags & bucket_commands) != 0) {
      command_count += command_room(bucket, cluster_capacity);
    }
    most_runs = std::max(most_runs, divide_up(bucket.most_clusters, run_length));
  }
}

CullingData describe_culling(const Frame& frame, const PlacedView& view, bool multisampled) {
  const Options& options = frame.plan.options;
  const gpu::Capabilities& capabilities = frame.context.device.capabilities();
  const ViewData& data = view.data;
  const glm::vec2 pixel = data.pixel_size;
  const bool has_edges = options.wireframe.mode != WireframeMode::off;
  return {
      .host_culled = options.culling.mode == CullingMode::cpu ? 1U : 0U,
      .allowed_error = options.lod.error * pixel,
      .bin_from_depth = bin_law(view.position, frame.plan.bounds),
      .pixel_size = view.corner_pixel_size(),
      .snap = has_edges
                  ? 1.0F
                  : std::ldexp(1.0F, -static_cast<int>(std::min(capabilities.subpixel_bits, 8U))),
      .sample_reach = multisampled ? 0.375F : 0.0F};
}

}  // namespace diorama::render::vulkan

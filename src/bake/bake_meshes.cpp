#include <algorithm>
#include <optional>

#include <absl/container/flat_hash_map.h>

#include "bake/detail/hierarchy.hpp"
#include "bake/detail/point_hierarchy.hpp"
#include "bake/steps.hpp"
#include "base/parallel.hpp"
#include "base/progress_counter.hpp"
#include "scene/geometry_identity.hpp"
#include "scene/texture_use.hpp"
#include "scene/weld.hpp"

namespace diorama {
namespace {

/// The set of texture coordinates to generate tangents from. There is none if the primitive has
/// tangents or needs none, or if its variants' materials disagree about the set.
std::optional<uint32_t> tangent_source(const Scene& scene, const Primitive& primitive) {
  if (!primitive.tangents.empty() && !primitive.normals.empty()) return std::nullopt;
  std::array<bool, 2> wanted{};
  const auto consider = [&](MaterialId id) {
    const Material* material = scene.materials.find(id);
    if (material == nullptr) return;
    const auto has_texture = [&](const TextureMap& map) {
      return scene.textures.contains(map.texture);
    };
    if (const auto set = tangent_uv_set(*material, has_texture)) wanted[*set] = true;
  };
  consider(primitive.material);
  for (const VariantMaterial& variant : primitive.variants) consider(variant.material);
  return wanted[0] == wanted[1] ? std::nullopt : std::optional<uint32_t>(wanted[1] ? 1 : 0);
}

/// Geometry to bake, and the primitives that get the result.
struct Job {
  std::optional<uint32_t> tangent_source;
  std::vector<Primitive*> users;
};

std::vector<Job> find_jobs(Scene& scene) {
  std::vector<Job> jobs;
  absl::flat_hash_map<std::pair<GeometryIdentity, std::optional<uint32_t>>, size_t> job_of;
  for (const MeshId id : scene.meshes.ids()) {
    validate(scene.meshes[id]);
    for (Primitive& primitive : scene.meshes.edit(id).primitives) {
      if (primitive.index_count() == 0 || primitive.topology == Topology::lines ||
          !primitive.splats.empty())
        continue;
      const std::optional<uint32_t> source = tangent_source(scene, primitive);
      const auto [found, is_new] =
          job_of.try_emplace({identity_of(primitive), source}, jobs.size());
      if (is_new) jobs.push_back({source});
      jobs[found->second].users.push_back(&primitive);
    }
  }
  return jobs;
}

void run(const Job& job) {
  const Primitive& source = *job.users.front();
  Primitive baked =
      source.topology == Topology::points
          ? detail::with_point_hierarchy(source)
          : detail::with_hierarchy(
                weld(job.tangent_source ? with_tangents(source, *job.tangent_source) : source));
  for (Primitive* user : job.users) {
    baked.material = user->material;
    baked.variants = user->variants;
    baked.metadata = user->metadata;
    *user = baked;
  }
}

}  // namespace

void bake_meshes(Scene& scene, const BakeOptions& options) {
  const std::vector<Job> jobs = find_jobs(scene);
  ProgressCounter counter(options.progress, "baking meshes", jobs.size());
  parallel_for(jobs.size(), [&](size_t index) {
    run(jobs[index]);
    counter.advance();
  });
}

}  // namespace diorama

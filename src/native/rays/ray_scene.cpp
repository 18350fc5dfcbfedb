#include "native/rays/ray_scene.hpp"

#include <map>

#include "plan/scene/traced_objects.hpp"

namespace diorama::render::native {
namespace {

constexpr uint32_t features_with_holes = feature_masked | feature_blended;

/// `shares` has the share of the whole up to and with each entry.
size_t pick_by_share(std::span<const float> shares, float& random) {
  const auto index = static_cast<size_t>(
      std::upper_bound(shares.begin(), shares.end() - 1, random) - shares.begin());
  const float before = index == 0 ? 0 : shares[index - 1];
  random = std::min((random - before) / (shares[index] - before), 0.9999F);
  return index;
}

}  // namespace

void RayScene::follow(const Plan& plan, const HostGeometries& geometries,
                      std::vector<PassTime>& passes) {
  if (revision_ != plan.revisions.of_surfaces() ||
      has_strayed(structures_.origin(), plan.view.position, plan.bounds)) {
    const std::vector<uint32_t> objects = list_faces(plan.scene);
    structures_.update(plan, geometries, objects, passes);
    list_objects(plan.scene, geometries, objects);
    list_emitters(plan.scene, objects);
    revision_ = plan.revisions.of_surfaces();
  }
  camera_ = plan.view.position - structures_.origin();
}

void RayScene::list_objects(const SceneMirror& scene, const HostGeometries& geometries,
                            std::span<const uint32_t> objects) {
  objects_.assign(scene.objects().objects().size() + 1, {});
  materials_.clear();
  any_features_ = 0;
  std::map<RayMaterial, uint32_t> numbers;
  for (const uint32_t object : objects) {
    const ObjectData& data = scene.objects().objects()[object];
    const Part& part = scene.part_of(object);
    const RayMaterial material{
        part.state.features | (part.state.double_sided ? feature_double_sided : 0), part.state.maps,
        data.material};
    const auto [found, is_new] = numbers.try_emplace(material, materials_.size());
    if (is_new) materials_.push_back(material);
    objects_[object + 1] = {.data = &data,
                            .geometry = &geometries.of(data),
                            .mesh = &structures_.mesh_of(part),
                            .material = found->second,
                            .features = material.features,
                            .is_mirrored = glm::determinant(glm::dmat3(data.linear)) < 0};
    any_features_ |= material.features;
  }
}

void RayScene::list_emitters(const SceneMirror& scene, std::vector<uint32_t> objects) {
  std::erase_if(objects, [&](uint32_t object) {
    return (objects_[object + 1].features & feature_emissive) == 0;
  });
  std::vector<std::pair<RayObject*, double>> sums;
  double total = 0;
  for (const uint32_t object : in_order_of_nodes(std::move(objects), scene)) {
    TracedMesh& mesh = structures_.mesh_of(scene.part_of(object));
    mesh.measure(*objects_[object + 1].geometry);
    if (const double power = emitted_power(scene, object, mesh.area); power > 0)
      sums.emplace_back(&objects_[object + 1], total += power);
  }
  emitters_.clear();
  emitter_shares_.clear();
  for (const auto& [object, sum] : sums) {
    const auto share = static_cast<float>(sum / total);
    object->chance = share - (emitters_.empty() ? 0 : emitter_shares_.back());
    emitters_.push_back(object);
    emitter_shares_.push_back(share);
  }
}

RayHit RayScene::describe(const BvhHit& hit, const glm::vec3& direction) const {
  const RayObject& object = objects_[hit.id];
  glm::vec3 normal = hit.normal;
  if (hit.is_of_instance) {
    const glm::mat3 m = object.data->linear * (1 / object.data->scale);
    normal =
        glm::mat3(glm::cross(m[1], m[2]), glm::cross(m[2], m[0]), glm::cross(m[0], m[1])) * normal;
  }
  return {&object, hit.triangle, hit.weights, hit.distance,
          (glm::dot(normal, direction) < 0) != object.is_mirrored};
}

bool RayScene::stops_at(const BvhHit& candidate, const HostRay& ray, Culled culled,
                        uint32_t doubtful_features, Stops stops) const {
  const uint32_t features = objects_[candidate.id].features;
  const bool has_back = culled != Culled::none && (features & feature_double_sided) == 0;
  if (!has_back && (features & doubtful_features) == 0) return true;
  const RayHit hit = describe(candidate, ray.direction);
  if (has_back && hit.is_front == (culled == Culled::fronts)) return false;
  return (features & doubtful_features) == 0 || stops(hit);
}

std::optional<RayHit> RayScene::find_hit(HostRay ray, Culled culled, Stops stops) const {
  ray.origin += camera_;
  const auto stops_ray = [&](const BvhHit& candidate) {
    return stops_at(candidate, ray, culled, features_with_holes, stops);
  };
  const HitTest test = stops_ray;
  const bool needs_test = culled != Culled::none || (any_features_ & features_with_holes) != 0;
  const std::optional<BvhHit> hit = structures_.bvh().intersect(ray, needs_test ? &test : nullptr);
  return hit ? std::optional(describe(*hit, ray.direction)) : std::nullopt;
}

bool RayScene::is_blocked(HostRay ray, Culled culled, Stops stops) const {
  constexpr uint32_t doubtful = features_with_holes | feature_transmission;
  ray.origin += camera_;
  const auto stops_ray = [&](const BvhHit& candidate) {
    return (objects_[candidate.id].features & feature_casts_no_shadow) == 0 &&
           stops_at(candidate, ray, culled, doubtful, stops);
  };
  const HitTest test = stops_ray;
  const bool needs_test =
      culled != Culled::none || (any_features_ & (doubtful | feature_casts_no_shadow)) != 0;
  return structures_.bvh().is_occluded(ray, needs_test ? &test : nullptr);
}

RayHit RayScene::pick_emitter(float& random) const {
  const RayObject* object = emitters_[pick_by_share(emitter_shares_, random)];
  return {object, static_cast<uint32_t>(pick_by_share(object->mesh->area_shares, random))};
}

float RayScene::chance_of(const RayHit& hit) {
  if (hit.object->chance == 0) return 0;
  const std::vector<float>& shares = hit.object->mesh->area_shares;
  return hit.object->chance *
         (shares[hit.triangle] - (hit.triangle == 0 ? 0 : shares[hit.triangle - 1]));
}

}  // namespace diorama::render::native

#include "vulkan/rays/ray_scene.hpp"

#include "base/fail.hpp"
#include "plan/scene/traced_objects.hpp"
#include "vulkan/rays/halving_order.hpp"

namespace diorama::render::vulkan {
namespace {

std::vector<uint32_t> in_halving_order(std::vector<uint32_t> objects, const Plan& plan) {
  std::vector<OrderedBox> boxes(objects.size());
  const glm::dvec3 origin = plan.bounds.center();
  std::ranges::transform(objects, boxes.begin(), [&](uint32_t object) {
    const Box box = plan.scene.objects().box_of(object);
    return OrderedBox{box.min - origin, box.max - origin, object};
  });
  sort_for_halving(boxes);
  std::ranges::transform(boxes, objects.begin(), &OrderedBox::item);
  return objects;
}

VkAccelerationStructureInstanceKHR place_structure(VkDeviceAddress structure,
                                                   const DrawState& state, const glm::dmat3& linear,
                                                   const glm::dvec3& translation) {
  VkAccelerationStructureInstanceKHR placed{.mask = seen_by_rays,
                                            .accelerationStructureReference = structure};
  for (glm::length_t row = 0; row < 3; ++row) {
    const glm::vec4 values(linear[0][row], linear[1][row], linear[2][row], translation[row]);
    std::copy_n(&values[0], 4, std::begin(placed.transform.matrix[row]));
  }
  if (!state.has(feature_casts_no_shadow)) placed.mask |= casts_shadow;
  if (state.double_sided) placed.flags |= VK_GEOMETRY_INSTANCE_TRIANGLE_FACING_CULL_DISABLE_BIT_KHR;
  if (!state.is_see_through() && !state.has(feature_masked))
    placed.flags |= VK_GEOMETRY_INSTANCE_FORCE_OPAQUE_BIT_KHR;
  return placed;
}

InstanceData describe_instance(uint32_t object, const Part& part,
                               const StoredTriangles& triangles) {
  const DrawState& state = part.state;
  return {.object = object,
          .features = state.features | (state.double_sided ? feature_double_sided : 0),
          .maps = state.maps,
          .first_vertex = static_cast<uint32_t>(vertices_of(*part.geometry).offset),
          .first_index = static_cast<uint32_t>(triangles.indices.offset),
          .first_area = static_cast<uint32_t>(triangles.areas.offset),
          .triangle_count = triangles.count()};
}

}  // namespace

FrameStructures RayScene::add(const Frame& frame) {
  graph::Graph& graph = frame.graph;
  const Plan& plan = frame.plan;
  // The order of emitters decides the noise, which after a cut must not depend on earlier frames.
  const bool needs_own_order = plan.sample.is_cut && has_earlier_order_ && emitter_count() > 1;
  if (revision_ != plan.revisions.of_surfaces() || needs_own_order ||
      has_strayed(origin_, plan.view.position, plan.bounds)) {
    origin_ = plan.view.position;
    update(frame);
    revision_ = plan.revisions.of_surfaces();
  }
  const FrameStructures structures{
      .top = graph.import_buffer("acceleration structures", top_->structure.buffer()),
      .instances = instances_.import(graph),
      .triangles = graph.import_buffer("traced triangles", triangles_.buffer()),
      .emitters = emitters_.import(graph),
      .top_address = top_->structure.address(),
      .camera = plan.view.position - origin_,
      .emitter_count = emitter_count(),
      .features = features_,
      .maps = maps_};
  add_builds(graph, "mesh structures", meshes_.take_builds(),
             {frame.scene.geometry.vertices, structures.triangles}, structures.top);
  if (const auto build = std::exchange(top_build_, std::nullopt))
    add_builds(graph, "top structure", {&*build, 1}, {placed_.import(graph)}, structures.top);
  return structures;
}

/// A refit needs the instances in the order of the last build.
void RayScene::choose_objects(const Plan& plan) {
  std::vector<uint32_t> objects = list_faces(plan.scene);
  const auto emits = [&](uint32_t one) {
    return plan.scene.part_of(one).state.has(feature_emissive);
  };
  has_earlier_order_ = objects == objects_ && top_ && top_->can_refit() &&
                       !(plan.sample.is_cut && std::ranges::count_if(objects, emits) > 1);
  if (has_earlier_order_) return;
  const uint64_t limit = context_.device.capabilities().max_traced_objects;
  if (objects.size() > limit)
    fail(ErrorKind::unsupported, "the scene has {} objects, and the device can trace {}",
         objects.size(), limit);
  objects_ = std::move(objects);
  order_ = context_.device.preferences().sorted_structures
               ? in_halving_order(objects_, plan)
               : in_order_of_nodes(objects_, plan.scene);
  if (top_) top_->updates = 0;
}

void RayScene::update(const Frame& frame) {
  const SceneMirror& scene = frame.plan.scene;
  choose_objects(frame.plan);
  meshes_.drop_unused();
  triangles_.drop_unused();
  for (const uint32_t object : objects_) {
    const Part& part = scene.part_of(object);
    triangles_.request(part.geometry, part.state.has(feature_emissive));
  }
  triangles_.upload_requested();

  const VkDeviceAddress indices = context_.resources[triangles_.buffer()].address;
  std::vector<Emitter> emitters;
  uint32_t count = 0;
  bool has_other_meshes = false;
  features_ = maps_ = 0;
  for (const uint32_t object : order_) {
    const Part& part = scene.part_of(object);
    const ObjectData& data = scene.objects().objects()[object];
    const StoredTriangles& triangles = triangles_[*part.geometry];
    const std::optional<glm::dmat3> linear = invertible(data.linear);
    if (!linear || triangles.count() == 0) continue;
    const VkDeviceAddress structure =
        meshes_.request(part.geometry, triangles, frame.scene.geometry.vertex_address, indices);
    const glm::dvec3 translation =
        glm::dvec3(data.translation_high) - origin_ + glm::dvec3(data.translation_low);
    if (const double power = emitted_power(scene, object, triangles.area); power > 0)
      emitters.push_back({count, power});
    has_other_meshes |=
        write_instance(count++, place_structure(structure, part.state, *linear, translation),
                       describe_instance(object, part, triangles));
  }
  write_emitters(emitters);
  placed_.upload(context_.uploader);
  instances_.upload(context_.uploader);

  const gpu::StructureSource source = gpu::of_instances(placed_.address(), count);
  if (std::exchange(instance_count_, count) != count || !top_)
    top_ = {{context_, "the scene's acceleration structure", source}};
  if (has_other_meshes) top_->updates = 0;
  top_build_ = top_->plan_update(source);
}

/// Returns whether the instance shows another mesh than before.
bool RayScene::write_instance(uint32_t index, const VkAccelerationStructureInstanceKHR& placed,
                              const InstanceData& data) {
  features_ |= data.features;
  maps_ |= data.maps;
  const bool is_same = index < placed_.size() && placed_[index].accelerationStructureReference ==
                                                     placed.accelerationStructureReference;
  placed_.set(index, placed);
  instances_.set(index, data);
  return !is_same;
}

void RayScene::write_emitters(std::span<const Emitter> emitters) {
  double total = 0;
  for (const Emitter& emitter : emitters) total += emitter.power;
  emitters_.clear(2 * emitters.size());
  emitters_.grow(2 * emitters.size());
  double sum = 0;
  for (size_t i = 0; i < emitters.size(); ++i) {
    const auto before = static_cast<float>(sum / total);
    sum += emitters[i].power;
    const auto after = static_cast<float>(sum / total);
    instances_.edit(emitters[i].instance).chance = after - before;
    emitters_.edit(i) = std::bit_cast<uint32_t>(after);
    emitters_.edit(emitters.size() + i) = emitters[i].instance;
  }
  emitters_.upload(context_.uploader);
}

}  // namespace diorama::render::vulkan

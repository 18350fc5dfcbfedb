#include "usd/skeletons.hpp"

#include <pxr/usd/usdSkel/bindingAPI.h>
#include <pxr/usd/usdSkel/blendShapeQuery.h>
#include <pxr/usd/usdSkel/root.h>
#include <pxr/usd/usdSkel/skeletonQuery.h>

namespace diorama::usd {
namespace {

void add_bindings(const pxr::UsdSkelSkinningQuery& query, uint32_t point_count, double time,
                  std::span<Part> parts) {
  pxr::VtIntArray joints;
  pxr::VtFloatArray weights;
  if (!query.ComputeVaryingJointInfluences(point_count, &joints, &weights, time)) return;
  const size_t influences = query.GetNumInfluencesPerComponent();
  for (size_t first = 0; first < influences; first += 4) {
    const auto four_of = [&]<class T, class Four>(const pxr::VtArray<T>& all, const Site& site,
                                                  Four four) {
      for (size_t i = first; i < std::min(first + 4, influences); ++i)
        four[i - first] =
            all[site.point * influences + i] > 0 ? finite(all[site.point * influences + i]) : 0;
      return four;
    };
    for (Part& part : parts) {
      part.primitive.bindings.push_back(
          {part.gather([&](const Site& site) { return four_of(joints, site, glm::uvec4(0)); }),
           part.gather([&](const Site& site) { return four_of(weights, site, glm::vec4(0)); })});
    }
  }
}

/// A blend shape may list only the points that it moves.
std::vector<glm::vec3> spread(const pxr::VtVec3fArray& offsets, const pxr::VtIntArray& points,
                              uint32_t point_count) {
  std::vector<glm::vec3> all(point_count, glm::vec3(0));
  for (size_t i = 0; i < offsets.size(); ++i) {
    const size_t point = i < points.size() ? points[i] : i;
    if (point < point_count) all[point] = to_glm(offsets[i]);
  }
  return all;
}

/// One for each shape and each of its in-betweens.
void add_targets(const pxr::UsdSkelBlendShapeQuery& query, uint32_t point_count,
                 std::span<Part> parts) {
  const std::vector<pxr::VtIntArray> points = query.ComputeBlendShapePointIndices();
  const std::vector<pxr::VtVec3fArray> positions = query.ComputeSubShapePointOffsets();
  const std::vector<pxr::VtVec3fArray> normals = query.ComputeSubShapeNormalOffsets();
  for (size_t i = 0; i < query.GetNumSubShapes(); ++i) {
    for (Part& part : parts) {
      const auto offsets_of = [&](const pxr::VtVec3fArray& given) -> SharedArray<glm::vec3> {
        if (given.empty()) return {};
        const auto all = spread(given, points.at(query.GetBlendShapeIndex(i)), point_count);
        return part.gather([&](const Site& site) { return all[site.point]; });
      };
      MorphTarget& target = part.primitive.targets.emplace_back(offsets_of(positions.at(i)));
      if (!part.primitive.normals.empty()) target.normals = offsets_of(normals.at(i));
    }
  }
}

}  // namespace

void Skeletons::visit(const pxr::UsdPrim& prim, NodeId node) {
  if (prim.IsA<pxr::UsdSkelRoot>())
    cache_.Populate(pxr::UsdSkelRoot(prim), pxr::UsdTraverseInstanceProxies());
  if (prim.IsA<pxr::UsdSkelSkeleton>()) add_joints(prim, node);
  if (const pxr::UsdSkelSkinningQuery query = cache_.GetSkinningQuery(prim))
    unbound_.emplace_back(query, node);
}

void Skeletons::add_joints(const pxr::UsdPrim& prim, NodeId node) {
  const pxr::UsdSkelSkeletonQuery skeleton = cache_.GetSkelQuery(pxr::UsdSkelSkeleton(prim));
  if (!skeleton) return;
  const pxr::VtTokenArray names = skeleton.GetJointOrder();
  const auto pose_at = [&](double time) {
    pxr::VtMatrix4dArray locals;
    if (!skeleton.ComputeJointLocalTransforms(&locals, time) || locals.size() != names.size())
      fail("skeleton {} has no pose for each of its joints", prim.GetPath().GetString());
    return locals;
  };
  std::vector<pxr::UsdAttribute> attributes;
  if (skeleton.GetAnimQuery()) skeleton.GetAnimQuery().GetJointTransformAttributes(&attributes);
  const Timeline::Times times = import_.timeline.keys_of(attributes);
  std::vector<pxr::VtMatrix4dArray> poses;
  for (const double time : times) poses.push_back(pose_at(time));
  const pxr::VtMatrix4dArray first = pose_at(import_.timeline.start());

  std::vector<NodeId> joints;
  for (size_t i = 0; i < names.size(); ++i) {
    const int parent = skeleton.GetTopology().GetParent(i);
    const std::string& path = names[i];
    joints.push_back(import_.scene.nodes.add({path.substr(path.rfind('/') + 1)},
                                             transform_of(first[i]),
                                             parent < 0 ? node : joints.at(parent)));
    import_.timeline.animate(joints.back(), times, [&](size_t key) {
      return transform_of(std::as_const(poses[key])[i]);
    });
  }
  joints_[prim.GetPath()] = std::move(joints);
}

void Skeletons::deform(const pxr::UsdPrim& shape, uint32_t point_count,
                       std::span<Part> parts) const {
  const pxr::UsdSkelSkinningQuery query = cache_.GetSkinningQuery(shape);
  if (query.HasJointInfluences()) add_bindings(query, point_count, import_.timeline.start(), parts);
  if (query.HasBlendShapes())
    add_targets(pxr::UsdSkelBlendShapeQuery(pxr::UsdSkelBindingAPI(shape)), point_count, parts);
}

void Skeletons::bind() {
  for (const auto& [shape, node] : std::exchange(unbound_, {})) {
    const pxr::UsdSkelSkeleton bound =
        pxr::UsdSkelBindingAPI(shape.GetPrim()).GetInheritedSkeleton();
    if (!bound || !joints_.contains(bound.GetPath()) || !import_.scene.nodes[node].mesh) continue;
    const pxr::UsdSkelSkeletonQuery skeleton = cache_.GetSkelQuery(bound);
    if (shape.HasJointInfluences()) add_skin(shape, skeleton, node);
    if (shape.HasBlendShapes() && skeleton.GetAnimQuery())
      add_weights(shape, skeleton.GetAnimQuery(), node);
  }
}

void Skeletons::add_skin(const pxr::UsdSkelSkinningQuery& shape,
                         const pxr::UsdSkelSkeletonQuery& skeleton, NodeId node) {
  const std::vector<NodeId>& joints = joints_.at(skeleton.GetPrim().GetPath());
  pxr::VtMatrix4dArray binds;
  if (!skeleton.GetJointWorldBindTransforms(&binds) || binds.size() != joints.size()) return;
  const pxr::VtTokenArray names = skeleton.GetJointOrder();
  std::map<pxr::TfToken, size_t> places;
  for (size_t i = 0; i < names.size(); ++i) places[names[i]] = i;
  pxr::VtTokenArray order = names;  // Unless the shape has its own.
  shape.GetJointOrder(&order);

  Skin skin{skeleton.GetPrim().GetName()};
  std::vector<glm::mat4> inverse_binds;
  const pxr::GfMatrix4d bound_shape = shape.GetGeomBindTransform(import_.timeline.start());
  for (const pxr::TfToken& name : std::as_const(order)) {
    const auto found = places.find(name);
    const bool is_known = found != places.end();
    skin.joints.push_back(is_known ? joints[found->second] : NodeId());
    inverse_binds.emplace_back(
        to_glm(is_known ? bound_shape * binds[found->second].GetInverse() : bound_shape));
  }
  skin.inverse_binds = std::move(inverse_binds);
  import_.scene.nodes.edit(node).skin = import_.scene.skins.add(std::move(skin));
}

void Skeletons::add_weights(const pxr::UsdSkelSkinningQuery& shape,
                            const pxr::UsdSkelAnimQuery& animation, NodeId node) {
  const pxr::UsdSkelBlendShapeQuery shapes{pxr::UsdSkelBindingAPI(shape.GetPrim())};
  pxr::VtTokenArray order;
  shape.GetBlendShapeOrder(&order);
  const pxr::UsdSkelAnimMapper mapper(animation.GetBlendShapeOrder(), order);
  const auto append = [&](double time, std::vector<float>& out) {
    pxr::VtFloatArray given;
    pxr::VtFloatArray own;
    pxr::VtFloatArray all;
    if (animation.ComputeBlendShapeWeights(&given, time) && mapper.Remap(given, &own))
      shapes.ComputeFlattenedSubShapeWeights(own, &all);
    all.resize(shapes.GetNumSubShapes());
    for (const float weight : all) out.push_back(finite(weight));
  };
  append(import_.timeline.start(), import_.scene.nodes.edit(node).weights);
  std::vector<pxr::UsdAttribute> attributes;
  animation.GetBlendShapeWeightAttributes(&attributes);
  import_.timeline.animate(node, Property::weights, import_.timeline.moments_of(attributes),
                           append);
}

}  // namespace diorama::usd

#include <algorithm>
#include <map>

#include "diorama/view.hpp"
#include "formats/encoding.hpp"
#include "import/assimp/convert.hpp"

namespace diorama::assimp {
namespace {

Transform to_local(const aiMatrix4x4& m) {
  const Affine affine{{m.a1, m.b1, m.c1, m.a2, m.b2, m.c2, m.a3, m.b3, m.c3}, {m.a4, m.b4, m.c4}};
  const bool is_finite = std::isfinite(glm::length(affine * glm::dvec3(1)));
  return is_finite ? to_transform(affine) : Transform();
}

Transform root_transform(const aiScene& scene, Dialect dialect, bool ignore_up) {
  // For these the root holds nothing but Assimp's turn from Z up.
  if (ignore_up && (dialect == Dialect::studio_3ds || dialect == Dialect::md5)) return {};
  return to_local(scene.mRootNode->mTransformation);
}

/// A node under `parent` that looks along `direction`, or `parent` itself if that already does.
NodeId aimed_node(Hierarchy& nodes, NodeId parent, const aiVector3D& position,
                  const aiVector3D& direction, const aiVector3D& up) {
  const glm::dvec3 eye = to_vector(position);
  const auto usable_or = [](const aiVector3D& vector, const glm::dvec3& fallback) {
    return std::isnormal(vector.Length()) ? glm::dvec3(to_vector(vector)) : fallback;
  };
  if (!std::isfinite(position.Length())) return parent;
  const View view =
      look_at(glm::dvec3(0), usable_or(direction, {0, 0, -1}), usable_or(up, {0, 1, 0}));
  const Transform local{eye, view.orientation};
  return local == Transform() ? parent : nodes.add({nodes[parent].name}, local, parent);
}

void add_camera(const aiCamera& source, Dialect dialect, NodeId parent, Scene& scene) {
  // Assimp documents half the angle, but only some of its importers give that.
  const bool is_whole = dialect == Dialect::collada || dialect == Dialect::studio_3ds;
  const float half_angle = source.mHorizontalFOV / (is_whole ? 2 : 1);
  Camera camera{.name = scene.nodes[parent].name,
                .aspect_ratio = std::isnormal(source.mAspect) ? std::abs(source.mAspect) : 0};
  const float angle = 2 * std::atan(std::tan(half_angle) /
                                    (camera.aspect_ratio > 0 ? camera.aspect_ratio : 4.0F / 3));
  if (angle > 0) camera.vertical_angle = angle;
  const NodeId node = aimed_node(scene.nodes, parent, source.mPosition, source.mLookAt, source.mUp);
  scene.nodes.edit(node).camera = scene.cameras.add(camera);
}

void add_light(const aiLight& source, NodeId parent, Scene& scene) {
  const glm::vec3 color = glm::max(to_vector(source.mColorDiffuse), 0.0F);
  const float peak = std::max({color.r, color.g, color.b});
  if (!std::isnormal(peak) || source.mType == aiLightSource_AMBIENT) return;
  // These formats' lights have no physical unit, and some are a thousand times others.
  Light light{
      .name = scene.nodes[parent].name, .color = color / peak, .intensity = std::min(peak, 1.0F)};
  if (source.mType == aiLightSource_DIRECTIONAL) light.type = LightType::directional;
  if (source.mType == aiLightSource_SPOT && source.mAngleOuterCone > 0 &&
      source.mAngleInnerCone >= 0) {
    light.type = LightType::spot;
    light.outer_cone_angle = std::min(source.mAngleOuterCone, std::numbers::pi_v<float>) / 2;
    light.inner_cone_angle = std::min(source.mAngleInnerCone / 2, light.outer_cone_angle);
  }
  const NodeId node =
      aimed_node(scene.nodes, parent, source.mPosition, source.mDirection, source.mUp);
  scene.nodes.edit(node).light = scene.lights.add(light);
}

void add_skins(const std::map<MeshId, SkinBuilder>& builders, const NodesByName& nodes,
               Scene& scene) {
  std::map<MeshId, SkinId> skins;
  for (const auto& [mesh, builder] : builders)
    skins[mesh] = scene.skins.add(builder.finish(scene.meshes[mesh].name, nodes));
  for (const NodeId node : scene.nodes.ids()) {
    const auto found = skins.find(scene.nodes[node].mesh);
    if (found != skins.end()) scene.nodes.edit(node).skin = found->second;
  }
}

void add_cameras_and_lights(const aiScene& source, Dialect dialect, NodesByName& by_name,
                            Scene& scene) {
  for (const aiCamera* camera : std::span(source.mCameras, source.mNumCameras)) {
    if (const NodeId node = by_name[camera->mName.C_Str()])
      add_camera(*camera, dialect, node, scene);
  }
  for (const aiLight* light : std::span(source.mLights, source.mNumLights)) {
    if (const NodeId node = by_name[light->mName.C_Str()]) add_light(*light, node, scene);
  }
}

}  // namespace

void convert_nodes(const aiScene& source, std::span<const Primitive> primitives, Dialect dialect,
                   bool ignore_up, Scene& scene) {
  std::map<std::vector<unsigned>, MeshId> meshes;
  std::map<MeshId, SkinBuilder> skins;
  NodesByName by_name;
  std::vector<std::pair<const aiNode*, NodeId>> queue{{source.mRootNode, {}}};
  for (size_t next = 0; next < queue.size() && source.mRootNode != nullptr; ++next) {
    const auto [node, parent] = queue[next];
    const std::string name = utf8_or_western(node->mName.C_Str());
    const std::vector parts(node->mMeshes, node->mMeshes + node->mNumMeshes);
    MeshId& mesh = meshes[parts];
    if (!mesh && !parts.empty()) {
      Mesh joined{name};
      SkinBuilder skin;
      for (const unsigned part : parts) {
        if (part >= primitives.size() || primitives[part].positions.empty()) continue;
        joined.primitives.emplace_back(primitives[part]).bindings =
            skin.bind(*source.mMeshes[part]);
      }
      mesh = scene.meshes.add(std::move(joined));
      if (!skin.empty()) skins[mesh] = std::move(skin);
    }
    const Transform local =
        parent ? to_local(node->mTransformation) : root_transform(source, dialect, ignore_up);
    const NodeId id = scene.nodes.add({name, mesh}, local, parent);
    by_name.try_emplace(node->mName.C_Str(), id);
    for (const aiNode* child : std::span(node->mChildren, node->mNumChildren))
      queue.emplace_back(child, id);
  }

  add_skins(skins, by_name, scene);
  convert_clips(source, by_name, scene);
  add_cameras_and_lights(source, dialect, by_name, scene);
}

}  // namespace diorama::assimp

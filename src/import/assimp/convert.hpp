#pragma once

#include <map>

#include <assimp/scene.h>

#include "formats/helper/protocol.hpp"

namespace diorama::assimp {

inline glm::vec3 to_vector(const aiVector3D& v) { return {v.x, v.y, v.z}; }
inline glm::vec3 to_vector(const aiColor3D& c) { return {c.r, c.g, c.b}; }

/// The formats whose importers need corrections of their own.
enum class Dialect : uint8_t { other, blender, collada, studio_3ds, md5 };

ClassicMaterial convert_material(const aiScene& scene, const aiMaterial& material, Dialect dialect);

/// The mesh holds one kind of element. Its material is left null.
Primitive convert_mesh(const aiMesh& mesh);

using NodesByName = std::map<std::string, NodeId>;

std::vector<MorphTarget> convert_targets(const aiMesh& mesh);

/// Gathers the bones of the meshes that one node holds.
class SkinBuilder {
 public:
  std::vector<JointBinding> bind(const aiMesh& mesh);
  bool empty() const { return joints_.empty(); }
  Skin finish(const std::string& name, const NodesByName& nodes) const;

 private:
  std::vector<std::pair<std::string, glm::mat4>> joints_;
};

void convert_clips(const aiScene& source, const NodesByName& nodes, Scene& scene);

/// Assimp reads every Collada camera as a perspective one.
void restore_orthographic_cameras(const Bytes& collada, Scene& scene);

/// Adds the nodes with their meshes, skins, lights, cameras and clips. `primitives` are the scene's
/// meshes.
void convert_nodes(const aiScene& source, std::span<const Primitive> primitives, Dialect dialect,
                   bool ignore_up, Scene& scene);

}  // namespace diorama::assimp

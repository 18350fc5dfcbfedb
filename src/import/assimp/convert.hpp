#pragma once

#include <assimp/scene.h>

#include "formats/helper/protocol.hpp"

namespace diorama::assimp {

inline glm::vec3 to_vector(const aiVector3D& v) { return {v.x, v.y, v.z}; }
inline glm::vec3 to_vector(const aiColor3D& c) { return {c.r, c.g, c.b}; }

/// The formats whose importers need corrections of their own.
enum class Dialect : uint8_t { other, fbx, collada, studio_3ds, md5 };

ClassicMaterial convert_material(const aiScene& scene, const aiMaterial& material, Dialect dialect);

/// The mesh holds one kind of element. Its material is left null.
Primitive convert_mesh(const aiMesh& mesh);

/// Adds the nodes with their meshes, lights and cameras. `primitives` are the scene's meshes.
void convert_nodes(const aiScene& source, std::span<const Primitive> primitives, Dialect dialect,
                   bool ignore_up, Scene& scene);

}  // namespace diorama::assimp

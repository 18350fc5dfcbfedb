#pragma once

#include "formats/fbx/deformers.hpp"
#include "formats/fbx/models.hpp"

namespace diorama::fbx {

/// A geometry as one or more models show it.
struct ShownGeometry {
  MeshId mesh;
  Joints joints;
  std::vector<ShapeKey> shape_keys;
};

struct Meshes {
  absl::flat_hash_map<const Model*, std::shared_ptr<const ShownGeometry>> by_model;
  std::vector<std::pair<const Object*, MaterialId>> materials;
};

/// Adds the models' meshes, materials and textures to the scene, reading them on all cores.
Meshes add_meshes(const std::deque<Model>& models, const Document& document, Scene& scene);

}  // namespace diorama::fbx

#pragma once

#include "formats/fbx/meshes.hpp"
#include "formats/fbx/optics.hpp"

namespace diorama::fbx {

/// What a model became in the scene. Each id but the first may be null.
struct PlacedModel {
  const Model& model;
  NodeId node;
  NodeId mesh_node;   ///< `node`, unless the mesh must be hidden apart from the children.
  NodeId aimed_node;  ///< It holds the camera or the light.
  std::optional<Aim> aim;
  std::shared_ptr<const ShownGeometry> geometry;
};

/// Adds a root that holds the file's unit and axes, and below it the models with their meshes,
/// skins, cameras and lights, as they were saved.
std::vector<PlacedModel> add_nodes(const std::deque<Model>& models, const Meshes& meshes,
                                   const Document& document, Scene& scene);

}  // namespace diorama::fbx

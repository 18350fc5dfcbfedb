#pragma once

#include "formats/classic/classic_material.hpp"

namespace diorama {

/// A scene of one node at `origin`, which holds the points.
inline Scene make_cloud_scene(Primitive points, const glm::dvec3& origin, std::string format) {
  points.topology = Topology::points;
  Scene scene;
  scene.source.format = std::move(format);
  scene.nodes.add({.mesh = scene.meshes.add({.primitives = {std::move(points)}})}, {origin});
  finish_classic_meshes(scene);
  return scene;
}

}  // namespace diorama

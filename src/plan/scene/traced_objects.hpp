#pragma once

#include "plan/scene/scene_mirror.hpp"

namespace diorama::render {

// What the acceleration structures of both back ends need of a scene.

/// The objects that rays can meet, by their indices.
std::vector<uint32_t> list_faces(const SceneMirror& scene);

/// An order that does not depend on the scene's earlier edits.
std::vector<uint32_t> in_order_of_nodes(std::vector<uint32_t> objects, const SceneMirror& scene);

/// An instance's matrix must have an inverse, so an axis that was scaled to nothing gets a sliver.
std::optional<glm::dmat3> invertible(glm::dmat3 linear);

/// In proportion to the light that an object gives, or 0. `area` is its geometry's.
double emitted_power(const SceneMirror& scene, uint32_t object, double area);

/// A structure's floats are precise only near its origin, so that follows the camera.
bool has_strayed(const glm::dvec3& origin, const glm::dvec3& camera, const Box& bounds);

}  // namespace diorama::render

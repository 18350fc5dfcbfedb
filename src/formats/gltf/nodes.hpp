#pragma once

#include <vector>

#include "formats/gltf/document.hpp"

namespace diorama::gltf {

/// The ids of everything that a node can hold, in the document's order.
struct Attachments {
  std::vector<MeshId> meshes;
  std::vector<CameraId> cameras;
  std::vector<LightId> lights;
};

/// The scene that the options or else the file ask for. There is none if the file has no scenes.
std::optional<size_t> choose_scene(const Document& document);

/// Adds the nodes of the chosen scene, depth first. Without scenes it adds every node, and without
/// nodes it adds one for each mesh. Returns an id for each of the document's nodes, which is null
/// if that was left out. Throws `Error` unless all the nodes form a forest.
std::vector<NodeId> read_nodes(const Document& document, const Attachments& attachments,
                               Hierarchy& hierarchy);

}  // namespace diorama::gltf

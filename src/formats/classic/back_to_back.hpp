#pragma once

#include "diorama/scene.hpp"

namespace diorama {

/// SketchUp and others give a wall two faces in one place, wound opposite ways. Double-sided, they
/// would fight, so each such triangle gets a one-sided copy of its material. Meshes are compared
/// if their nodes have the same place. Every primitive must have a material.
void part_back_to_back_faces(Scene& scene);

}  // namespace diorama

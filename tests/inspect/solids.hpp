#pragma once

#include "diorama/renderer.hpp"
#include "support/matchers.hpp"
#include "support/shapes.hpp"

namespace diorama::test {

class Solids : public testing::Test {
 protected:
  NodeId add(const Primitive& primitive, const Transform& local = {}, NodeId parent = {}) {
    return scene.nodes.add({.mesh = scene.meshes.add({.primitives = {primitive}})}, local, parent);
  }

  /// Of all that the shot shows.
  Measures shown(const Shot& shot = {}) const {
    return measure(shown_scene(scene, shot), {scene.nodes.roots()});
  }

  Scene scene;
};

}  // namespace diorama::test

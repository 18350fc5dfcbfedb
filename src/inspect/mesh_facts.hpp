#pragma once

#include <mutex>
#include <optional>

#include "diorama/scene.hpp"
#include "inspect/surface.hpp"

namespace diorama::inspect {

/// An edge at which a surface bends or ends.
struct Bend {
  uint32_t half = 0;
  float cosine = -2.0F;  ///< Between its faces' normals, or below -1 if it has not two.
};

/// What takes time to learn about a mesh's shape. Each part is found when it is first asked for,
/// from any thread.
class MeshFacts {
 public:
  explicit MeshFacts(Mesh mesh) : mesh_(std::move(mesh)) {}

  bool describes(const Mesh& mesh) const;

  const Box& bounds() const;
  const Surface& surface() const;
  /// The sharpest first.
  std::span<const Bend> bends() const;

 private:
  Mesh mesh_;
  mutable std::mutex mutex_;
  mutable std::optional<Box> bounds_;
  mutable std::optional<Surface> surface_;
  mutable std::optional<std::vector<Bend>> bends_;
};

/// A node's mesh as it is shown, with any pose applied.
struct PlacedMesh {
  Mesh mesh;
  Affine world;
  std::shared_ptr<const MeshFacts> facts;
};

/// Keeps the facts of a scene's meshes for as long as they hold.
class FactCache {
 public:
  /// Call it before `place`, whenever the scene may have changed.
  void follow(const Scene& scene);
  bool empty() const { return by_slot_.empty(); }

  /// Of one of the scene's meshes, at rest.
  const MeshFacts& of(MeshId mesh) const { return *by_slot_[mesh.slot]; }
  PlacedMesh place(const Scene& scene, NodeId node) const;

 private:
  std::vector<std::shared_ptr<const MeshFacts>> by_slot_;
  ChangeLog::Cursor cursor_;
};

/// The shown nodes that have a mesh, under `roots`.
std::vector<NodeId> shown_meshes(const Scene& scene, std::span<const NodeId> roots);
std::vector<NodeId> shown_meshes(const Scene& scene);

}  // namespace diorama::inspect

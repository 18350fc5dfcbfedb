#pragma once

#include <map>

#include "diorama/inspection.hpp"
#include "diorama/options.hpp"
#include "inspect/clip.hpp"
#include "inspect/mesh_facts.hpp"

namespace diorama::inspect {

/// Cuts scenes by sections. It remembers each node's last cut, so only what changes is cut again.
class Cutter {
 public:
  /// Replaces the meshes of the shown nodes by what is left of them, and erases removed sprites.
  /// Returns the materials that it added for caps and for the insides of shells, each with the one
  /// that it stands for. Solids of the material `ghost` get no caps.
  std::map<MaterialId, MaterialId> cut(Scene& scene, std::span<const Section> sections,
                                       const Options::Caps& caps, MaterialId ghost);

  /// Those of which the last call left a part.
  std::vector<NodeId> crossed_nodes() const;

 private:
  struct Cut {
    Mesh source;
    std::vector<Plane> planes;  // In the mesh's space.
    bool has_caps = false;
    std::vector<Primitive> walls;
    std::vector<Primitive> caps;
    bool is_hollow = false;
  };

  /// Nothing if the node stays as it is.
  std::optional<Cut> cut_node(const Scene& scene, NodeId node, std::span<const Section> sections,
                              bool has_caps) const;

  FactCache facts_;
  std::map<NodeId, Cut> cuts_;
};

}  // namespace diorama::inspect

#pragma once

#include <string>
#include <vector>

#include "demo/textures.hpp"
#include "diorama/scene.hpp"

namespace diorama::demo {

/// The scene under construction, and the materials that its parts have in common.
struct Workshop {
  /// Shapes that are made of one material.
  struct Piece {
    MaterialId material;
    std::vector<Primitive> shapes;
  };

  Workshop();

  TextureMap add_map(std::string name, Image image);
  /// `maps` need not have normals.
  MaterialId add_material(const std::string& name, SurfaceMaps maps);
  MeshId add_mesh(std::string name, const std::vector<Piece>& pieces);

  NodeId add_node(NodeId parent, std::string name, const Transform& local, MeshId mesh = {});
  /// Adds a node with a mesh of its own.
  NodeId add_part(NodeId parent, const std::string& name, const Transform& local,
                  const std::vector<Piece>& pieces);

  /// Makes `pivot` turn about its +Y at an even speed, by `turns` in the course of the clip.
  void spin(NodeId pivot, float turns);

  Scene scene;
  ClipId clip;
  MaterialId brass;
  MaterialId bronze;
  MaterialId steel;
  MaterialId blue_lacquer;
  MaterialId red_lacquer;
  MaterialId ivory;
};

/// Adds the table, and returns a node at the middle of its top.
NodeId add_table(Workshop& shop);

/// Adds the orrery's case, and returns the dial, whose origin is the middle of its face.
NodeId add_case(Workshop& shop, NodeId table_top);

/// Adds the sun, and the planets with their arms and moons. Returns the planets' pivots, innermost
/// first. Each lies at the dial's origin and is turned about +Y alone.
std::vector<NodeId> add_solar_system(Workshop& shop, NodeId dial);

/// Adds a wheel to each of `pivots`, and the gears that drive those, and sets them going.
void add_gear_train(Workshop& shop, NodeId dial, std::span<const NodeId> pivots);

/// Each of these adds sprites around a sphere.
void add_corona(Workshop& shop, NodeId sun, float radius);
void add_glints(Workshop& shop, NodeId ball, float radius);

/// How far above the dial the gears reach, and the arms begin.
inline constexpr float gear_train_height = 0.098F;

}  // namespace diorama::demo

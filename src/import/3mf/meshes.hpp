#pragma once

#include "import/3mf/properties.hpp"
#include "import/3mf/slicer.hpp"

namespace diorama::threemf {

/// A material for each filament that is used.
class Filaments {
 public:
  Filaments(const SlicerProject& project, helper::Imported& imported, Budget& budget)
      : colors_(project.filament_colors), imported_(imported), budget_(budget) {}

  /// `number` counts from 1. Null if the project has no such filament.
  MaterialId operator[](unsigned number);

 private:
  const std::vector<std::string>& colors_;
  helper::Imported& imported_;
  Budget& budget_;
  std::map<unsigned, MaterialId> materials_;
};

/// Reads the meshes of one part of a package, whose materials and colours they share.
class MeshReader {
 public:
  MeshReader(const pugi::xml_node& resources, ZipArchive& package, helper::Imported& imported,
             Filaments& filaments, Budget& budget)
      : imported_(imported),
        filaments_(filaments),
        budget_(budget),
        groups_(resources, package, imported, pools_, budget) {}

  /// The mesh of an `object` element. What has no property of its own takes `filament`, or that of
  /// the volume in which it lies.
  Mesh read(const pugi::xml_node& object, unsigned filament,
            const std::map<unsigned, SlicerPart>& volumes);

 private:
  /// Where an element takes its properties from, unless it says otherwise.
  struct Defaults {
    unsigned group = 0;
    unsigned index = 0;
    unsigned filament = 0;
  };

  uint32_t vertex_index(const pugi::xml_node& element, const char* name) const;
  BulkVector<Corner>& corners_for(const Property& property, unsigned filament, bool is_smooth);
  void add_triangle(const pugi::xml_node& triangle, const Defaults& defaults);
  void add_lattice(const pugi::xml_node& lattice, const Defaults& defaults);

  helper::Imported& imported_;
  Filaments& filaments_;
  Budget& budget_;
  VertexPools pools_;
  PropertyGroups groups_;
  size_t vertex_count_ = 0;  // Those that the mesh itself lists.
  std::map<std::tuple<MaterialId, bool, bool>, BulkVector<Corner>> parts_;
};

}  // namespace diorama::threemf

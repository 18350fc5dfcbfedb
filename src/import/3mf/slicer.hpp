#pragma once

#include <map>

#include <absl/functional/function_ref.h>

#include "import/3mf/xml.hpp"

// What Bambu Studio, OrcaSlicer and PrusaSlicer add to a package. They publish no specification.

namespace diorama::threemf {

/// How a slicer treats an object or a part of one.
struct SlicerPart {
  std::string name;
  unsigned filament = 0;   ///< From 1, or 0 for that of its object.
  bool is_printed = true;  ///< Modifiers, support blockers and negative volumes are not.
};

struct SlicerObject : SlicerPart {
  std::map<unsigned, SlicerPart> components;  ///< Bambu's and Orca's, by the id of their object.
  std::map<unsigned, SlicerPart> volumes;     ///< Prusa's, by their first triangle.
};

struct SlicerProject {
  std::vector<std::string> filament_colors;
  std::map<unsigned, SlicerObject> objects;  ///< By their ids in the root part.
};

/// Empty for a package of any other program.
SlicerProject read_slicer_project(ZipArchive& package);

/// Visits the pieces of a painted triangle, each with its filament, or 0 if it is unpainted. `code`
/// is its `paint_color` or `mmu_segmentation`. Throws `Error` if that is damaged.
void for_each_painted_piece(
    std::string_view code, const std::array<glm::vec3, 3>& corners,
    absl::FunctionRef<void(const std::array<glm::vec3, 3>&, unsigned filament)> visit);

}  // namespace diorama::threemf

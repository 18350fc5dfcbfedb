#pragma once

#include <TDocStd_Document.hxx>

#include "formats/helper/protocol.hpp"

namespace diorama::cad {

/// Adds a node for each assembly and part of a document in millimetres, and cuts the parts' faces
/// into triangles. Instances of one part and colour share a mesh.
void add_assemblies(const Handle(TDocStd_Document) & document, double tessellation,
                    helper::Imported& imported);

}  // namespace diorama::cad

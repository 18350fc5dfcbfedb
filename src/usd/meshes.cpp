#include "usd/meshes.hpp"

#include <pxr/usd/usdGeom/basisCurves.h>
#include <pxr/usd/usdGeom/mesh.h>
#include <pxr/usd/usdGeom/points.h>
#include <pxr/usd/usdGeom/subset.h>

#include "usd/solids.hpp"

namespace diorama::usd {

void Meshes::attach(const pxr::UsdPrim& shape, NodeId node) {
  std::vector<Subset> subsets;
  for (const pxr::UsdGeomSubset& subset :
       pxr::UsdGeomSubset::GetAllGeomSubsets(pxr::UsdGeomImageable(shape))) {
    // Some exporters leave out the family that marks a subset as a material's.
    const bool binds = import_.get<pxr::TfToken>(subset.GetFamilyNameAttr()) ==
                           pxr::UsdShadeTokens->materialBind ||
                       pxr::UsdShadeMaterialBindingAPI(subset).GetDirectBindingRel();
    if (binds && import_.get<pxr::TfToken>(subset.GetElementTypeAttr()) == pxr::UsdGeomTokens->face)
      subsets.push_back({subset.GetIndicesAttr(), materials_.look_of(subset.GetPrim(), shape)});
  }
  subsets.push_back({{}, materials_.look_of(shape, shape)});

  std::vector<MaterialId> used(subsets.size());
  std::ranges::transform(subsets, used.begin(),
                         [](const Subset& one) { return one.look.material; });
  const auto [found, is_new] = converted_.try_emplace({shared_path(shape), std::move(used)});
  if (is_new) {
    try {
      found->second = convert(shape, subsets);
    } catch (const Error& error) {
      if (error.kind() != ErrorKind::bad_input) throw;
      import_.warnings.add("leaving out {}: {}", shape.GetPath().GetString(), error.what());
    }
  }
  import_.scene.nodes.edit(node).mesh = found->second.mesh;
  import_.timeline.play_in_turn(node, found->second.first_frame, found->second.times);
}

Meshes::Converted Meshes::convert(const pxr::UsdPrim& shape, std::span<const Subset> subsets) {
  Mesh mesh{shape.GetName()};
  if (std::optional<Primitive> solid = make_solid(shape, import_)) {
    solid->material = subsets.back().look.material;
    mesh.primitives.push_back(std::move(*solid));
    return {import_.scene.meshes.add(std::move(mesh))};
  }
  if (!shape.IsA<pxr::UsdGeomMesh>() && !shape.IsA<pxr::UsdGeomPoints>() &&
      !shape.IsA<pxr::UsdGeomBasisCurves>())
    fail("a {} cannot be drawn", shape.GetTypeName().GetString());

  const pxr::UsdAttribute points = pxr::UsdGeomPointBased(shape).GetPointsAttr();
  const PointShape geometry(pxr::UsdGeomPointBased(shape), import_);
  std::vector<Part> parts = make_parts(geometry, subsets);
  if (parts.empty()) return {};
  skeletons_.deform(shape, geometry.counts().point, parts);

  Converted converted{{},
                      static_cast<uint32_t>(parts[0].primitive.targets.size()),
                      import_.timeline.keys_of({&points, 1})};
  for (size_t key = 1; key < converted.times.size(); ++key) {
    if (geometry.add_target(converted.times[key], parts)) continue;
    import_.warnings.add("{} stops moving where its number of points changes",
                         shape.GetPath().GetString());
    converted.times.resize(key);
  }
  mesh.weights.resize(parts[0].primitive.targets.size());
  for (Part& part : parts) mesh.primitives.push_back(std::move(part.primitive));
  converted.mesh = import_.scene.meshes.add(std::move(mesh));
  return converted;
}

std::vector<Part> Meshes::make_parts(const PointShape& shape,
                                     std::span<const Subset> subsets) const {
  std::vector<size_t> owners(shape.counts().face, subsets.size() - 1);
  for (size_t i = 0; i < subsets.size(); ++i) {
    for (const int face : import_.get<pxr::VtIntArray>(subsets[i].faces)) {
      if (static_cast<size_t>(face) >= owners.size())
        fail("a subset names face {} of {}", face, owners.size());
      owners[face] = i;
    }
  }
  std::vector<std::vector<uint32_t>> faces(subsets.size());
  for (uint32_t face = 0; face < owners.size(); ++face) faces[owners[face]].push_back(face);
  std::vector<Part> parts;
  for (size_t i = 0; i < subsets.size(); ++i) {
    Part part = shape.make_part(faces[i], subsets[i].look);
    if (!part.sites.empty()) parts.push_back(std::move(part));
  }
  return parts;
}

}  // namespace diorama::usd

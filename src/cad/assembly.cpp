#include "cad/assembly.hpp"

#include <map>

#include <BRepBndLib.hxx>
#include <BRepMesh_IncrementalMesh.hxx>
#include <Bnd_Box.hxx>
#include <RWMesh_FaceIterator.hxx>
#include <TDataStd_Name.hxx>
#include <TopExp_Explorer.hxx>
#include <XCAFDoc_ShapeTool.hxx>
#include <XCAFPrs_DocumentExplorer.hxx>

#include "formats/limits.hpp"
#include "formats/text.hpp"

namespace diorama::cad {
namespace {

/// Linear, with alpha. Nothing for a face that has none.
using Color = std::optional<std::array<float, 4>>;

Color color_of(const XCAFPrs_Style& style) {
  if (!style.IsSetColorSurf()) return std::nullopt;
  const NCollection_Vec4<float> color(style.GetColorSurfRGBA());
  return std::array{color.r(), color.g(), color.b(), color.a()};
}

std::string name_of(const TDF_Label& label) {
  Handle(TDataStd_Name) name;
  if (!label.FindAttribute(TDataStd_Name::GetID(), name)) return {};
  return TCollection_AsciiString(name->Get()).ToCString();  // In UTF-8.
}

glm::dvec3 to_vector(const gp_XYZ& v) { return {v.X(), v.Y(), v.Z()}; }

Transform to_local(const gp_Trsf& placement) {
  const gp_Mat m = placement.VectorialPart();
  return to_transform(
      {glm::dmat3(to_vector(m.Column(1)), to_vector(m.Column(2)), to_vector(m.Column(3))),
       to_vector(placement.TranslationPart())});
}

void tessellate(const TopoDS_Shape& shape, double share) {
  Bnd_Box box;
  BRepBndLib::Add(shape, box);
  if (box.IsVoid()) return;
  // Small holes need a limit on the angle too. That of a chord goes with the root of its error.
  const double angle = std::min(12 * std::sqrt(share), 1.0);
  const BRepMesh_IncrementalMesh mesher(shape, share * std::sqrt(box.SquareExtent()), false, angle,
                                        true);
}

struct FaceGroup {
  void add(const RWMesh_FaceIterator& face) {
    const auto first = static_cast<int>(positions.size()) - face.NodeLower();
    check_vertex_count(positions.size() + face.NbNodes());
    for (int node = face.NodeLower(); node <= face.NodeUpper(); ++node) {
      positions.emplace_back(to_vector(face.NodeTransformed(node).XYZ()));
      normals.emplace_back(to_vector(face.NormalTransformed(node).XYZ()));
    }
    for (int element = face.ElemLower(); element <= face.ElemUpper(); ++element) {
      const Poly_Triangle triangle = face.TriangleOriented(element);
      for (const int corner : {1, 2, 3}) indices.push_back(first + triangle(corner));
    }
  }

  std::vector<glm::vec3> positions;
  std::vector<glm::vec3> normals;
  std::vector<uint32_t> indices;
};

class Assembler {
 public:
  Assembler(double tessellation, helper::Imported& imported)
      : tessellation_(tessellation), imported_(imported), scene_(imported.scene) {}

  void add(const Handle(TDocStd_Document) & document) {
    constexpr float metres = 0.001F;
    std::vector<NodeId> path{
        scene_.nodes.add({scene_.source.format}, {.scale = glm::vec3(metres)})};
    for (XCAFPrs_DocumentExplorer explorer(document, XCAFPrs_DocumentExplorerFlags_None);
         explorer.More(); explorer.Next()) {
      const XCAFPrs_DocumentNode& part = explorer.Current();
      check_node_count(scene_.nodes.size());
      path.resize(explorer.CurrentDepth() + 1);
      path.push_back(
          scene_.nodes.add({name_of(part.RefLabel), part.IsAssembly ? MeshId() : mesh_of(part)},
                           to_local(part.LocalTrsf.Transformation()), path.back()));
      scene_.nodes.set_visible(path.back(), part.Style.IsVisible());
    }
  }

 private:
  MeshId mesh_of(const XCAFPrs_DocumentNode& part) {
    const auto [found, is_new] = meshes_.try_emplace({part.RefLabel.Tag(), color_of(part.Style)});
    if (!is_new) return found->second;
    const TopoDS_Shape shape = XCAFDoc_ShapeTool::GetShape(part.RefLabel);
    tessellate(shape, tessellation_);
    std::map<Color, FaceGroup> groups;
    int missing = 0;
    for (TopExp_Explorer face(shape, TopAbs_FACE); face.More(); face.Next()) ++missing;
    for (RWMesh_FaceIterator face(part.RefLabel, {}, true, part.Style); face.More();
         face.Next(), --missing)
      groups[color_of(face.FaceStyle())].add(face);
    Mesh mesh{name_of(part.RefLabel)};
    if (missing > 0 || groups.empty()) {
      scene_.source.warnings.push_back(
          missing > 0
              ? fmt::format("{} faces of {} could not be tessellated", missing, quote(mesh.name))
              : fmt::format("ignoring {}, which has no faces", quote(mesh.name)));
    }
    for (auto& [color, group] : groups) {
      mesh.primitives.push_back({.positions = std::move(group.positions),
                                 .normals = std::move(group.normals),
                                 .indices = std::move(group.indices),
                                 .material = material_for(color)});
    }
    return found->second = scene_.meshes.add(std::move(mesh));
  }

  MaterialId material_for(const Color& color) {
    MaterialId& id = materials_[color];
    if (id || !color) return id;
    const auto [red, green, blue, alpha] = *color;
    imported_.materials.push_back({.name = fmt::format("colour {}", imported_.materials.size() + 1),
                                   .diffuse = {red, green, blue},
                                   .opacity = alpha});
    return id = scene_.materials.add({});
  }

  double tessellation_;
  helper::Imported& imported_;
  Scene& scene_;
  std::map<std::pair<int, Color>, MeshId> meshes_;
  std::map<Color, MaterialId> materials_;
};

}  // namespace

void add_assemblies(const Handle(TDocStd_Document) & document, double tessellation,
                    helper::Imported& imported) {
  Assembler(tessellation, imported).add(document);
}

}  // namespace diorama::cad

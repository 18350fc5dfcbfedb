#include <numbers>

#include <BRepPrimAPI_MakeCone.hxx>
#include <BRepPrimAPI_MakeCylinder.hxx>
#include <IGESCAFControl_Writer.hxx>
#include <STEPCAFControl_Writer.hxx>
#include <TDataStd_Name.hxx>
#include <TDocStd_Document.hxx>
#include <XCAFApp_Application.hxx>
#include <XCAFDoc_ColorTool.hxx>
#include <XCAFDoc_DocumentTool.hxx>
#include <XCAFDoc_ShapeTool.hxx>

#include "base/bytes.hpp"
#include "base/file.hpp"
#include "diorama/load.hpp"
#include "support/files.hpp"
#include "support/matchers.hpp"

namespace diorama::test {
namespace {

using testing::HasSubstr;

/// An assembly of two red pins, 100 mm apart. Each is 10 mm in radius and stands 30 mm along Z.
class Cad : public testing::Test {
 protected:
  Cad() {
    XCAFApp_Application::GetApplication()->NewDocument("BinXCAF", document);
    const auto shapes = XCAFDoc_DocumentTool::ShapeTool(document->Main());
    const TDF_Label pin = shapes->AddShape(BRepPrimAPI_MakeCylinder(10, 30).Shape());
    TDataStd_Name::Set(pin, "pin");
    XCAFDoc_DocumentTool::ColorTool(document->Main())
        ->SetColor(pin, Quantity_NOC_RED, XCAFDoc_ColorSurf);
    const TDF_Label pair = shapes->NewShape();
    TDataStd_Name::Set(pair, "pair");
    for (const double x : {0, 100}) {
      gp_Trsf placement;
      placement.SetTranslation({x, 0, 0});
      shapes->AddComponent(pair, pin, placement);
    }
    shapes->UpdateAssemblies();
  }

  std::filesystem::path write_step(const char* multiple_files = nullptr) {
    STEPCAFControl_Writer writer;
    writer.Transfer(document, STEPControl_AsIs, multiple_files);
    writer.Write((folder / "a.step").c_str());
    return folder / "a.step";
  }

  static void expect_pins(const Scene& scene) {
    EXPECT_TRUE(is_near(bounds(scene).min, {-0.01, 0, -0.01}, 1e-4));
    EXPECT_TRUE(is_near(bounds(scene).max, {0.11, 0.03, 0.01}, 1e-4));
    const auto is_red = [&](MaterialId id) {
      return scene.materials[id].base_color == glm::vec4(1, 0, 0, 1);
    };
    EXPECT_EQ(std::ranges::count_if(scene.materials.ids(), is_red), 1);
  }

  ScratchFolder folder;
  Handle(TDocStd_Document) document;
};

TEST_F(Cad, StepKeepsItsAssemblyNamesColoursAndSize) {
  const Scene scene = load_scene(write_step());
  EXPECT_EQ(scene.source.format, "STEP");
  expect_pins(scene);
  EXPECT_EQ(scene.nodes.children(find_node(scene, "pair")), find_nodes(scene, "pin"));
  EXPECT_EQ(scene.meshes.size(), 1U);
}

TEST_F(Cad, IgesKeepsItsShapeAndColours) {
  // This writer keeps only the colours of shapes that stand alone.
  const auto shapes = XCAFDoc_DocumentTool::ShapeTool(document->Main());
  const TDF_Label cone = shapes->AddShape(BRepPrimAPI_MakeCone(8, 0, 20).Shape());
  XCAFDoc_DocumentTool::ColorTool(document->Main())
      ->SetColor(cone, Quantity_NOC_RED, XCAFDoc_ColorSurf);
  IGESCAFControl_Writer writer;
  writer.Perform(document, (folder / "a.igs").c_str());
  const Scene scene = load_scene(folder / "a.igs");
  EXPECT_EQ(scene.source.format, "IGES");
  expect_pins(scene);
}

TEST_F(Cad, AFinerTessellationComesNearerToTheTrueVolume) {
  const std::filesystem::path path = write_step();
  const auto error = [&](double tessellation) {
    const Scene scene = load_scene(path, {.tessellation = tessellation});
    const Primitive& pin = scene.meshes[scene.meshes.ids().at(0)].primitives.at(0);
    double volume = 0;
    for (size_t i = 0; i < pin.indices.size(); i += 3) {
      const auto at = [&](size_t corner) { return pin.positions[pin.indices[i + corner]]; };
      volume += glm::dot(at(0), glm::cross(at(1), at(2))) / 6;
    }
    return std::abs(volume / (3000 * std::numbers::pi) - 1);
  };
  EXPECT_LT(error(1e-3), 0.01);
  EXPECT_LT(error(1e-5), error(1e-3) / 20);
  EXPECT_THAT(error_of([&] { error(0); }), HasSubstr("must be from"));
}

TEST_F(Cad, OtherFilesAreNotOpenedAndDamageEndsInAMessage) {
  const std::string whole(as_text(read_file(write_step())));
  const std::filesystem::path cut = folder.write("cut.step", whole.substr(0, whole.size() / 2));
  EXPECT_THAT(error_of([&] { load_scene(cut); }), HasSubstr("cut.step: is"));

  std::string outer(as_text(read_file(write_step("part_"))));
  for (size_t at = outer.find("'part_"); at != outer.npos; at = outer.find("'part_", at + 1))
    outer.insert(at + 1, folder.path().string() + "/");
  const Scene scene = load_scene(folder.write("in/a.step", outer));
  EXPECT_EQ(triangle_count(scene), 0U);
  EXPECT_THAT(scene.source.warnings, testing::Contains(HasSubstr("in other files")));
}

}  // namespace
}  // namespace diorama::test

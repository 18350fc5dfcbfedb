// The formats that the helper process reads.

#include <absl/cleanup/cleanup.h>
#include <zip.h>

#include "base/file.hpp"
#include "gltf_builder.hpp"
#include "support/matchers.hpp"
#include "support/shapes.hpp"

namespace diorama::test {
namespace {

using testing::HasSubstr;

/// A red, textured triangle that stands 200 cm tall along Z, which is up.
constexpr std::string_view collada = R"(<?xml version="1.0"?>
<COLLADA xmlns="http://www.collada.org/2005/11/COLLADASchema" version="1.4.1">
<asset><unit meter="0.01"/><up_axis>Z_UP</up_axis></asset>
<library_images><image id="i"><init_from>../wood.png</init_from></image></library_images>
<library_effects><effect id="e"><profile_COMMON><technique sid="t"><phong>
  <emission><texture texture="i" texcoord="uv"/></emission><diffuse><color>  1 0 0 1</color></diffuse>
  <specular><color>1 1 1 1</color></specular><shininess><float>30</float></shininess>
</phong></technique></profile_COMMON></effect></library_effects>
<library_materials><material id="m" name="red"><instance_effect url="#e"/></material></library_materials>
<library_geometries><geometry id="g"><mesh>
  <source id="p"><float_array id="a" count="9">0 0 0 100 0 0 0 0 200</float_array><technique_common>
  <accessor source="#a" count="3" stride="3"><param name="X" type="float"/>
  <param name="Y" type="float"/><param name="Z" type="float"/></accessor></technique_common></source>
  <vertices id="v"><input semantic="POSITION" source="#p"/></vertices>
  <triangles count="1" material="s"><input semantic="VERTEX" source="#v" offset="0"/><p>0 1 2</p></triangles>
</mesh></geometry></library_geometries>
<library_visual_scenes><visual_scene id="w"><node name="sail"><instance_geometry url="#g">
  <bind_material><technique_common><instance_material symbol="s" target="#m"/></technique_common>
</bind_material></instance_geometry></node></visual_scene></library_visual_scenes>
<scene><instance_visual_scene url="#w"/></scene></COLLADA>)";

class Helper : public testing::Test {
 protected:
  std::filesystem::path write_3mf(std::string_view root, std::string_view part) {
    std::filesystem::path path = folder / "a.3mf";
    const std::string_view links =
        R"(<Relationships><Relationship Target="/3D/a.model" Type="x/3dmodel"/></Relationships>)";
    zip_t* archive = zip_open(path.c_str(), ZIP_CREATE | ZIP_TRUNCATE, nullptr);
    for (const auto& [name, text] :
         {std::pair("_rels/.rels", links), {"3D/a.model", root}, {"3D/b.model", part}}) {
      zip_file_add(archive, name, zip_source_buffer(archive, text.data(), text.size(), 0), 0);
    }
    zip_close(archive);
    return path;
  }

  ScratchFolder folder;
};

TEST_F(Helper, ColladaKeepsItsUnitUpAxisNamesAndMaterialUnderAnyName) {
  folder.write("wood.png", png_file());
  for (const char* name : {"in/a.dae", "in/nameless", "in/wrong.obj", "in/wrong.fbx"}) {
    const Scene scene = load_scene(folder.write(name, collada));
    EXPECT_EQ(scene.source.format, "Collada");
    EXPECT_TRUE(is_near(bounds(scene).size(), {1, 2, 0}, 1e-6));
    EXPECT_TRUE(find_node(scene, "sail"));
    const Material& material = scene.materials[first_primitive(scene).material];
    EXPECT_EQ(material.base_color, glm::vec4(1, 0, 0, 1));
    EXPECT_FLOAT_EQ(material.roughness, 0.5);
    EXPECT_TRUE(material.emissive_map.texture);
  }
  EXPECT_TRUE(is_near(bounds(load_scene(folder / "in/a.dae", {.up = Axis::positive_y})).size(),
                      {1, 0, 2}, 1e-6));
  EXPECT_THAT(error_of([&] { load_scene(folder / "in/a.dae", {.asset_root = folder / "in"}); }),
              HasSubstr("outside the asset root"));
}

TEST_F(Helper, AColladaCameraMayBeOrthographic) {
  std::string text(collada);
  text.insert(text.find("<library_geometries>"), R"(<library_cameras><camera id="c"><optics>
    <technique_common><orthographic><xmag>300</xmag><aspect_ratio>1.5</aspect_ratio>
    </orthographic></technique_common></optics></camera></library_cameras>)");
  text.insert(text.find("</visual_scene>"),
              R"(<node name="plan"><instance_camera url="#c"/></node>)");
  const Scene scene = load_scene(folder.write("a.dae", text));
  const Camera& camera = scene.cameras[scene.cameras.ids().at(0)];
  EXPECT_EQ(camera.projection, Projection::orthographic);
  EXPECT_FLOAT_EQ(camera.height, 4);
}

TEST_F(Helper, ThreeMfKeepsItsUnitColoursAndComponentsInOtherParts) {
  const std::string part = R"(<model><resources>
    <basematerials id="5"><base name="blue" displaycolor="#0000FF"/></basematerials>
    <object id="1" pid="5" pindex="0"><mesh><vertices>
      <vertex x="0" y="0" z="0"/><vertex x="1" y="0" z="0"/><vertex x="0" y="0" z="2"/></vertices>
      <triangles><triangle v1="0" v2="1" v3="2"/></triangles></mesh></object></resources></model>)";
  const auto root = [](const char* path) {
    return fmt::format(R"(<model unit="centimeter"><resources><object id="1"><components>
      <component p:path="{}" objectid="1" transform="1 0 0 0 1 0 0 0 1 10 0 0"/></components></object>
      </resources><build><item objectid="1"/><item objectid="1" transform="1 0 0 0 1 0 0 0 1 0 0 5"/></build></model>)",
                       path);
  };
  const Scene scene = load_scene(write_3mf(root("/3D/b.model"), part));
  EXPECT_EQ(scene.meshes.size(), 1U);
  EXPECT_TRUE(is_near(bounds(scene).min, {0.1, 0, 0}, 1e-6));
  EXPECT_TRUE(is_near(bounds(scene).max, {0.11, 0.07, 0}, 1e-6));
  EXPECT_EQ(scene.materials[first_primitive(scene).material].base_color, glm::vec4(0, 0, 1, 1));
  EXPECT_THAT(error_of([&] { load_scene(write_3mf(root("/3D/a.model"), part)); }),
              HasSubstr("contains itself"));
}

TEST_F(Helper, ADamagedFileIsRefusedByName) {
  const std::filesystem::path path = folder.write("cut.dae", collada.substr(0, 700));
  EXPECT_THAT(error_of([&] { load_scene(path); }), HasSubstr("cut.dae: cannot be read"));
}

TEST_F(Helper, ItsCrashOrAbsenceIsAnErrorAndNothingWorse) {
  const std::filesystem::path model =
      folder.write("a.dae", std::string(collada) + std::string(1 << 20, ' '));
  const std::filesystem::path crasher =
      folder.write("crash", "#!/bin/sh\nulimit -c 0\nkill -SEGV $$\n");
  std::filesystem::permissions(crasher, std::filesystem::perms::owner_all);
  const absl::Cleanup restore = [] { unsetenv("DIORAMA_IMPORT_HELPER"); };
  setenv("DIORAMA_IMPORT_HELPER", crasher.c_str(), 1);
  EXPECT_THAT(error_of([&] { load_scene(model); }),
              HasSubstr("a.dae: is probably damaged: its reader crashed"));
  setenv("DIORAMA_IMPORT_HELPER", (folder / "absent").c_str(), 1);
  EXPECT_THAT(error_of([&] { load_scene(model); }), HasSubstr("cannot start"));
  const std::filesystem::path step =
      folder.write("a.stp", "ISO-10303-21;\nFILE_SCHEMA(('AP242'));");
  EXPECT_THAT(error_of([&] { load_scene(step); }), HasSubstr("is STEP, which needs the helper"));
}

TEST(Samples, EverySoundModelOfOtherFormatsLoadsWithSomethingToDraw) {
  SKIP_WITHOUT_SAMPLE_DATA();
  const std::set<std::string> endings{".3ds", ".3DS",     ".3mf", ".fbx",
                                      ".FBX", ".md5mesh", ".stl", ".STL"};
  for (const auto& entry :
       std::filesystem::recursive_directory_iterator(sample_data() / "formats")) {
    if (!endings.contains(entry.path().extension())) continue;
    if (entry.path().filename() == "transparentTest.fbx") continue;  // Its zero bytes are blanks.
    EXPECT_FALSE(bounds(load_scene(entry)).empty()) << entry;
  }
}

}  // namespace
}  // namespace diorama::test

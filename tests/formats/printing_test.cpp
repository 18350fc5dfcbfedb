// 3MF's extensions, and slicers' projects.

#include "loading.hpp"

namespace diorama::test {
namespace {

class Printing : public Loading {
 protected:
  /// The object is in metres, with the vertices (0, 0, 0), (4, 0, 0) and (0, 4, 0).
  Scene load_3mf(std::string_view elements, std::string_view resources = "", Files files = {}) {
    files["_rels/.rels"] = R"(<r><r Target="/a.model" Type="x/3dmodel"/></r>)";
    files["a.model"] = fmt::format(
        R"(<model unit="meter"><resources>{}<object id="1"><mesh><vertices><vertex x="0" y="0" z="0"/>
        <vertex x="4" y="0" z="0"/><vertex x="0" y="4" z="0"/></vertices>{}</mesh></object>
        </resources><build><item objectid="1"/></build></model>)",
        resources, elements);
    return load("a.3mf", zipped(files), {.up = Axis::positive_y});
  }

  static std::string triangle(std::string_view attributes) {
    return fmt::format(R"(<triangles><triangle v1="0" v2="1" v3="2" {}/></triangles>)", attributes);
  }
};

TEST_F(Printing, APaintedTriangleIsSplitAmongItsFilaments) {
  // From the right: all three sides are halved, and the pieces are the middle and corners 3, 2
  // and 1.
  const Scene scene = load_3mf(
      triangle(R"(slic3rpe:mmu_segmentation="00C803")"), "",
      {{"Metadata/Slic3r_PE.config",
        "; extruder_colour = \"\";#00FF00;\"\"\n; filament_colour = #FF0000;#FFFFFF;#0000FF\n"}});
  std::map<std::array<float, 3>, glm::dvec3> corners;
  for (const Primitive& part : scene.meshes[scene.meshes.ids().at(0)].primitives) {
    const glm::vec4 color = scene.materials[part.material].base_color;
    corners[{color.r, color.g, color.b}] = bounds(part).max;
  }
  EXPECT_EQ(triangle_count(scene), 4U);
  EXPECT_EQ(corners, (decltype(corners){
                         {{1, 0, 0}, {2, 2, 0}}, {{0, 1, 0}, {2, 4, 0}}, {{0, 0, 1}, {4, 2, 0}}}));
  EXPECT_THAT(error_of([&] { load_3mf(triangle(R"(paint_color="43")")); }),
              testing::HasSubstr("painting is damaged"));
}

TEST_F(Printing, CompositesAndLayersMixInLinearLight) {
  const std::string groups = R"(<basematerials id="2"><base displaycolor="#FF0000"/>
    <base displaycolor="#0000FF"/></basematerials><colorgroup id="3"><color color="#00FF0033"/></colorgroup>
    <compositematerials id="4" matid="2" matindices="0 1"><composite values="3 1"/></compositematerials>
    <multiproperties id="5" pids="2 3"><multi pindices="1"/></multiproperties>)";
  EXPECT_EQ(first_material(load_3mf(triangle(R"(pid="4" p1="0")"), groups)).base_color,
            glm::vec4(0.75, 0, 0.25, 1));
  EXPECT_TRUE(is_near(first_primitive(load_3mf(triangle(R"(pid="5" p1="0")"), groups)).colors[0],
                      {0, 0.2, 0.8, 1}, 1e-5));
}

TEST_F(Printing, AClearTextureShowsTheLayerBelow) {
  const Image clear{1, 1, PixelFormat::rgba8, std::vector(4, std::byte{0})};
  const Scene scene =
      load_3mf(triangle(R"(pid="5" p1="0")"), R"(<colorgroup id="2">
    <color color="#00FF00"/></colorgroup><texture2d id="3" path="/t.png"/><texture2dgroup id="4" texid="3">
    <tex2coord u="0" v="0"/></texture2dgroup><multiproperties id="5" pids="2 4"><multi pindices="0 0"/>
    </multiproperties>)",
               {{"t.png", std::string(as_text(encode_image(clear, ImageFileType::png)))}});
  const Texture& texture = scene.textures[first_material(scene).base_color_map.texture];
  EXPECT_EQ(decode_image(texture.file).pixel(0, 0), glm::vec4(0, 1, 0, 1));
}

TEST_F(Printing, BeamsHaveTheirRadiiCapsAndBalls) {
  const auto lattice = [&](std::string_view balls) {
    return bounds(
        load_3mf(fmt::format(R"(<b:beamlattice radius="0.5" minlength="1" cap="butt"><b:beams>
      <b:beam v1="0" v2="1" r1="1" cap2="sphere"/></b:beams><b2:balls>{}</b2:balls></b:beamlattice>)",
                             balls)));
  };
  EXPECT_TRUE(is_near(lattice("").min, {0, -1, -1}, 0.06));
  EXPECT_TRUE(is_near(lattice("").max, {5, 1, 1}, 0.06));
  EXPECT_NEAR(lattice(R"(<b2:ball vindex="2" r="2"/>)").max.z, 2, 1e-5);
}

}  // namespace
}  // namespace diorama::test

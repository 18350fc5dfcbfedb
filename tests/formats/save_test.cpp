// Baked files and glTF export.

#include "diorama/save.hpp"

#include <csignal>
#include <random>

#include <glm/gtc/quaternion.hpp>
#include <sys/resource.h>

#include "base/file.hpp"
#include "formats/baked/scene_file.hpp"
#include "gltf_builder.hpp"
#include "scene/clusters.hpp"
#include "support/matchers.hpp"
#include "support/shapes.hpp"

namespace diorama::test {
namespace {

using testing::ElementsAre;
using testing::HasSubstr;
using testing::IsEmpty;

/// Has something in every field that version 1 of the baked format holds, and all of it fits glTF.
Scene full_scene() {
  Scene scene{.variants = {"worn"},
              .name = "stage",
              .metadata = Metadata("1"),
              .asset_metadata = Metadata(R"({"license":"MIT"})", R"({"dc:title":"Stage"})"),
              .file_metadata = Metadata("[true]"),
              .source = {.copyright = "Nobody"}};
  const TextureId texture =
      scene.textures.add({.name = "dot",
                          .file = read_file(source_folder() / "tests/data/dot.png"),
                          .metadata = Metadata("2")});
  const TextureMap map{texture,
                       {Filter::nearest, Filter::linear, MipFilter::nearest, Wrap::mirrored_repeat,
                        Wrap::clamp_to_edge},
                       1,
                       {{0.5, 0.25}, 1, {2, 3}}};
  const MaterialId paint = scene.materials.add({"p\xC3\xA4int \"1\"\n",
                                                {0.1, 0.2, 0.3, 0.4},
                                                0.5F,
                                                0.6F,
                                                2,
                                                0.7F,
                                                {1, 0.5, 0},
                                                4,
                                                AlphaMode::mask,
                                                0.25F,
                                                true,
                                                false,
                                                map,
                                                map,
                                                map,
                                                map,
                                                map,
                                                Metadata("3")});
  const MaterialId flat = scene.materials.add({.alpha_mode = AlphaMode::blend, .unlit = true});
  const SharedArray<glm::vec2> uvs{{0, 0}, {1, 0}, {0, 1}};
  const Primitive triangle{Topology::triangles,
                           {{0, 0, 0}, {1, 0, 0}, {0, 1, 0}},
                           std::vector<glm::vec3>(3, {0, 0, 1}),
                           std::vector<glm::vec4>(3, {1, 0, 0, -1}),
                           {uvs, uvs},
                           std::vector<glm::vec4>(3, {1, 0.5, 0, 1}),
                           {0, 1, 2},
                           paint,
                           {{0, flat}},
                           Metadata("4")};
  const MeshId mesh =
      scene.meshes.add({"sail", {triangle, {Topology::points, triangle.positions}}, Metadata("5")});
  const LightId light =
      scene.lights.add({"lamp", LightType::spot, {1, 0.5, 0}, 7, 9, 0.25F, 0.5F, Metadata("6")});
  const CameraId camera = scene.cameras.add({.name = "eye",
                                             .projection = Projection::orthographic,
                                             .height = 4,
                                             .aspect_ratio = 2,
                                             .near = 1,
                                             .far = 8,
                                             .metadata = Metadata("7")});
  const NodeId root =
      scene.nodes.add({"root", mesh, light, camera, false, Metadata("8", R"({"a":1})")},
                      {{5e6 + 0.001, 2, 3}, {0, 1, 0, 0}, {1, -2, 3}});
  const NodeId group = scene.nodes.add({"group"}, {}, root);
  scene.nodes.set_visible(group, false);
  for (const double x : {1.0, 2.0})
    scene.nodes.add({.mesh = mesh, .is_instance = true}, {{x, 0, 0}}, group);
  return scene;
}

template <class Row>
std::vector<Row> rows_of(const Table<Row>& table) {
  std::vector<Row> rows;
  for (const Id<Row> id : table.ids()) rows.push_back(table[id]);
  return rows;
}

void expect_full_scene(Scene scene) {
  const Scene full = full_scene();
  for (const TextureId id : scene.textures.ids()) scene.textures.edit(id).origin = {};
  EXPECT_TRUE(rows_of(scene.textures) == rows_of(full.textures));
  EXPECT_TRUE(rows_of(scene.materials) == rows_of(full.materials));
  EXPECT_TRUE(rows_of(scene.meshes) == rows_of(full.meshes));
  EXPECT_TRUE(rows_of(scene.lights) == rows_of(full.lights));
  EXPECT_TRUE(rows_of(scene.cameras) == rows_of(full.cameras));
  const auto whole = [](const Scene& s) {
    return std::tie(s.variants, s.name, s.metadata, s.asset_metadata, s.file_metadata,
                    s.source.copyright);
  };
  EXPECT_TRUE(whole(scene) == whole(full));
  ASSERT_EQ(scene.nodes.ids(), full.nodes.ids());
  for (const NodeId id : full.nodes.ids()) {
    const auto node = [&](const Hierarchy& h) {
      return std::tuple(h[id], h.local(id), h.parent(id), h.visible(id));
    };
    EXPECT_TRUE(node(scene.nodes) == node(full.nodes)) << "node " << id.slot;
  }
}

class Save : public testing::Test {
 protected:
  Scene round_trip(const Scene& scene, const char* name) {
    warnings = save_scene(scene, folder / name);
    return load_scene(folder / name);
  }
  Scene load_sections(std::span<const baked::Section> sections) {
    write_file(folder / "a.dio", baked::assemble(sections));
    return load_scene(folder / "a.dio");
  }

  ScratchFolder folder;
  std::vector<std::string> warnings;
};

TEST_F(Save, EveryFormatKeepsTheWholeScene) {
  for (const char* name : {"a.dio", "a.glb", "a 100%.gltf"}) {
    SCOPED_TRACE(name);
    expect_full_scene(round_trip(full_scene(), name));
    EXPECT_THAT(warnings, IsEmpty());
  }
}

TEST_F(Save, AFileOfVersion1StillOpensWhole) {
  expect_full_scene(load_scene(source_folder() / "tests/data/version1.dio"));
}

TEST_F(Save, ClustersSurviveAndOnesThatLeadOutOfBoundsAreRefused) {
  Primitive ring = bumpy_ring(20, 10);
  const Clusters clusters = clusters_in_order(ring);
  const auto scene_with = [&](const Clusters& attached) {
    attach_clusters(ring, attached);
    Scene scene;
    scene.nodes.add({.mesh = scene.meshes.add({"ring", {ring}})});
    return scene;
  };
  const Scene loaded = round_trip(scene_with(clusters), "a.dio");
  const Clusters* found = attached_clusters(first_primitive(loaded));
  ASSERT_NE(found, nullptr);
  EXPECT_EQ(share_bytes(found->list), share_bytes(clusters.list));
  EXPECT_EQ(found->vertices, clusters.vertices);
  EXPECT_EQ(found->corners, clusters.corners);

  const auto refusal = [&](const Clusters& damaged) {
    return error_of([&] { round_trip(scene_with(damaged), "a.dio"); });
  };
  const auto& [list, vertices, corners] = clusters;
  EXPECT_THAT(refusal({list, std::vector(vertices.size(), 999U), corners}),
              HasSubstr("vertex 999"));
  EXPECT_THAT(refusal({list, vertices, std::vector<uint8_t>(corners.size(), 200)}),
              HasSubstr("does not have"));
  EXPECT_THAT(refusal({list, vertices, corners.slice(0, 9)}), HasSubstr("outside its arrays"));
  EXPECT_THAT(refusal({std::vector(99, list[0]), vertices, corners}), HasSubstr("overlap"));
}

TEST_F(Save, EveryMaterialExtensionSurvivesBothFormats) {
  Scene scene = full_scene();
  const Material plain = rows_of(scene.materials)[0];
  const TextureMap map = plain.normal_map;
  Material layered = plain;
  layered.ior = 1.75F;
  layered.specular = {0.5F, {2, 0.5, 0}, map, map};
  layered.transmission = {0.25F, map};
  layered.volume = {3, 4, {0.5, 0.25, 1}, 0.75F, map};
  layered.diffuse_transmission = {0.125F, {0, 1, 0.5}, map, map};
  layered.clearcoat = {0.375F, 0.625F, 3, map, map, map};
  layered.sheen = {{0.25, 0, 0.5}, 0.875F, map, map};
  layered.iridescence = {0.1F, 2, 500, 50, map, map};
  layered.anisotropy = {0.2F, -1, map};
  Material old{.specular_glossiness = {true, {0.1, 0.2, 0.3}, 0.4F, map}};
  old.base_color_map = map;
  scene.materials.add(layered);
  scene.materials.add(old);
  for (const char* name : {"a.dio", "a.glb"}) {
    const std::vector<Material> loaded = rows_of(round_trip(scene, name).materials);
    EXPECT_TRUE(loaded.at(2) == layered) << name;
    EXPECT_TRUE(loaded.at(3) == old) << name;
  }
}

TEST_F(Save, ABakedFileKeepsTheNamesOfMissingTextures) {
  Scene scene;
  const Material material{.missing_textures = {"gone.png", "torn.jpg"}};
  scene.materials.add(material);
  EXPECT_THAT(rows_of(round_trip(scene, "a.dio").materials), testing::ElementsAre(material));
}

TEST_F(Save, IdsAreRenumberedAroundErasedRows) {
  Scene scene;
  const MaterialId erased = scene.materials.add({});
  merge(scene, full_scene());
  scene.materials.erase(erased);
  for (const char* name : {"a.dio", "a.glb"}) {
    const Scene loaded = round_trip(scene, name);
    EXPECT_EQ(loaded.materials[first_primitive(loaded).material].metallic, 0.5F);
  }
}

TEST_F(Save, AnyChangedByteOrCutOfABakedFileIsNoticed) {
  save_scene(full_scene(), folder / "a.dio");
  const Bytes whole = read_file(folder / "a.dio");
  for (size_t i = 0; i < whole.size(); ++i) {
    std::vector<std::byte> damaged(whole.begin(), whole.end());
    damaged[i] ^= std::byte{4};
    ASSERT_THROW(baked::open(damaged), Error) << "byte " << i;
    ASSERT_THROW(baked::open(whole.slice(0, i)), Error) << "length " << i;
  }
}

TEST_F(Save, ALaterVersionsSectionsAndFieldsAreSkippedUnlessRequired) {
  std::vector<baked::Section> sections = baked::to_sections(full_scene());
  std::string record(as_text(sections[0].pieces[0]));
  record[0] += 3;
  sections[0].pieces = {Bytes::copy_of(std::as_bytes(std::span<const char>(record + "new")))};
  sections.push_back({baked::make_tag("NEXT"), false, {std::vector<std::byte>(9)}});
  expect_full_scene(load_sections(sections));
  sections.back().required = true;
  EXPECT_THAT(error_of([&] { load_sections(sections); }), HasSubstr("needs a newer Diorama"));
}

TEST_F(Save, MutatedRecordsWithRightChecksumsLoadValidOrAreRefused) {
  std::mt19937 random(6);
  const std::vector<baked::Section> original = baked::to_sections(full_scene());
  int refused = 0;
  for (int round = 0; round < 1000; ++round) {
    std::vector<baked::Section> sections = original;
    Bytes& piece = sections[random() % sections.size()].pieces[0];
    std::vector<std::byte> bytes = to_vector(piece);
    bytes[random() % bytes.size()] =
        static_cast<std::byte>(random() % 2 == 0 ? random() : random() % 4);
    piece = bytes;
    Scene scene;
    refused += error_of([&] { scene = load_sections(sections); }) == "no error" ? 0 : 1;
    for (const MeshId mesh : scene.meshes.ids()) validate(scene.meshes[mesh]);
  }
  EXPECT_GT(refused, 100);
}

TEST_F(Save, ExportTurnsShearIntoTwoNodes) {
  Scene scene = full_scene();
  scene.nodes.set_local(scene.nodes.roots()[0],
                        {{1, 2, 3}, glm::quat(glm::vec3(1, 2, 3)), {1, -2, 3}, {0.5, 1, -2}});
  const Triangle before = world_triangles(scene).at(0);
  const Triangle after = world_triangles(round_trip(scene, "a.glb")).at(0);
  for (size_t i = 0; i < 3; ++i) EXPECT_TRUE(is_near(after[i], before[i], 1e-5));
}

TEST_F(Save, ExportSaysWhatItDropsOrIfStrictWritesNothing) {
  Scene scene = full_scene();
  scene.textures.edit(scene.textures.ids()[0]).file = std::vector<std::byte>(64);
  scene.source.left_out = {"2 animations"};
  EXPECT_THAT(error_of([&] { save_scene(scene, folder / "a.gltf", {.strict = true}); }),
              HasSubstr("2 animations"));
  EXPECT_TRUE(std::filesystem::is_empty(folder.path()));
  EXPECT_EQ(round_trip(scene, "a.glb").textures.size(), 0U);
  EXPECT_THAT(warnings, ElementsAre(HasSubstr("a.glb: leaves out 2 animations"),
                                    HasSubstr("leaves out dot")));
}

TEST_F(Save, ExportNeverReplacesAnotherFileBesideIt) {
  folder.write("a.bin", "another model's");
  expect_full_scene(round_trip(full_scene(), "a.gltf"));
  EXPECT_EQ(as_text(read_file(folder / "a.bin")), "another model's");
}

TEST_F(Save, AFullDiskOrAKillLeavesTheEarlierFileWholeAndNothingElse) {
  Scene larger = full_scene();  // Small enough that saving it needs no thread, as a fork has none.
  larger.meshes.add({"", {{Topology::points, std::vector<glm::vec3>(10000)}}});
  const auto file_count = [&] {
    return std::ranges::distance(std::filesystem::directory_iterator(folder.path()));
  };
  for (const char* name : {"a.dio", "a.glb", "a.gltf"}) {
    save_scene(full_scene(), folder / name);
    const auto files = file_count();
    // Passing the limit on a file's size kills the process, or fails the write if that is ignored.
    const auto save_with = [&](sighandler_t on_limit) {
      const rlimit size{50000, 50000};
      const rlimit no_core{};
      setrlimit(RLIMIT_FSIZE, &size);
      setrlimit(RLIMIT_CORE, &no_core);
      std::signal(SIGXFSZ, on_limit);
      std::fputs(error_of([&] { save_scene(larger, folder / name); }).c_str(), stderr);
      std::_Exit(0);
    };
    EXPECT_EXIT(save_with(SIG_IGN), testing::ExitedWithCode(0), "cannot write");
    EXPECT_EXIT(save_with(SIG_DFL), testing::KilledBySignal(SIGXFSZ), "");
    expect_full_scene(load_scene(folder / name));
    EXPECT_EQ(file_count(), files);
  }
}

}  // namespace
}  // namespace diorama::test

#include <fmt/core.h>
#include <sys/stat.h>

#include "base/file.hpp"
#include "formats/gltf_builder.hpp"
#include "formats/path_resolver.hpp"
#include "formats/text.hpp"
#include "formats/uri.hpp"
#include "support/matchers.hpp"

namespace diorama::test {
namespace {

namespace fs = std::filesystem;
using testing::AllOf, testing::ElementsAre, testing::HasSubstr, testing::IsEmpty,
    testing::StartsWith;

constexpr std::string_view lfs_pointer = "version https://git-lfs.github.com/spec/v1\nsize 9\n";

GltfBuilder triangles(size_t count = 1) {
  GltfBuilder gltf;
  gltf.add_numbered_positions(3 * count);
  gltf.add_primitive("'attributes':{'POSITION':0}");
  return gltf;
}

GltfBuilder with_images(std::initializer_list<std::string_view> uris) {
  GltfBuilder gltf;
  for (const std::string_view uri : uris) {
    gltf.add("textures",
             fmt::format("'source':{}", gltf.add("images", fmt::format("'uri':'{}'", uri))));
  }
  return gltf;
}

class Load : public testing::Test {
 protected:
  Scene load(std::string_view contents, const LoadOptions& options = {}) const {
    return load_scene(folder.write("model", contents), options);
  }
  std::string error(std::string_view contents, const LoadOptions& options = {}) const {
    return error_of([&] { load(contents, options); });
  }

  ScratchFolder folder;
};

TEST_F(Load, GlbExternalAndEmbeddedBuffersAgree) {
  const GltfBuilder gltf = triangles();
  const Primitive expected{.positions = {{0, 0, 0}, {1, 0, 0}, {2, 0, 0}}};
  folder.write("data.bin", gltf.buffer());
  EXPECT_EQ(first_primitive(load(gltf.glb())), expected);
  EXPECT_EQ(first_primitive(load(gltf.json("data.bin"))), expected);
  EXPECT_EQ(
      first_primitive(load(gltf.json(
          "data:application/gltf-buffer;base64,AAAAAAAAAAAAAAAAAACAPwAAAAAAAAAAAAAAQAAAAAAAAAAA"))),
      expected);
}

TEST_F(Load, ByteOrderMarksPaddingAndTrailingBytesAreTolerated) {
  const GltfBuilder gltf = triangles();
  folder.write("data.bin", gltf.buffer());
  EXPECT_EQ(triangle_count(load("\xEF\xBB\xBF\r\n" + gltf.json("data.bin"))), 1U);
  EXPECT_EQ(triangle_count(load(make_glb(gltf.json() + std::string(5, '\0'), gltf.buffer()))), 1U);
  EXPECT_EQ(triangle_count(load(gltf.glb() + "what a server appended")), 1U);
}

TEST_F(Load, AWrongFileIsExplainedByItsContent) {
  const std::string glb = triangles().glb();
  const std::pair<std::string, std::string> cases[] = {
      {"", "is empty"},
      {std::string(100, '\0'), "only zero bytes"},
      {std::string(lfs_pointer), "Git LFS pointer"},
      {"\n<!DOCTYPE html><html>Not found</html>", "HTML page"},
      {"PK\x03\x04", "ZIP archive"},
      {std::string("\xFF\xFE{\0}\0", 5), "UTF-16"},
      {"#VRML V1.0 ascii\n", "the format VRML 1"},
      {std::string("\xFF\xFE\xFF\x0ES\0k\0e\0", 10), "SketchUp"},
      {"Dear reader,", "is not a model in any format"},
      {R"({"name":"package"})", "is JSON, but not glTF"},
      {R"({"asset":{"version":"1.0"}})", "glTF 1.0"},
      {R"({"meshes":{"box":{}}})", "glTF 1.0"},
      {std::string(glb).replace(4, 1, "\x01"), "glTF 1.0"},
      {R"({"asset":{"version":"3.0"}})", "version '3.0'"},
      {R"({"asset":{"version":"2.1","minVersion":"2.1"}})", "needs a reader for glTF '2.1'"},
      {R"({"asset":{"version":"2.0"},"nodes":[)", "truncated"},
      {R"({"asset":{"version":"2.0",}})", "the JSON is malformed"},
      {R"({"extras":)" + std::string(5000, '[') + std::string(5000, ']') + "}",
       "nested too deeply"},
      {glb.substr(0, 6), "truncated"},
      {glb.substr(0, glb.size() - 1), "truncated"},
      {std::string(glb).replace(12, 4, "\xFF\xFF\xFF\xFF"), "a chunk takes bytes 20..4294967315"},
      {std::string(glb).replace(16, 4, "NOPE"), "no JSON chunk"},
  };
  for (const auto& [contents, cause] : cases) {
    EXPECT_THAT(error(contents),
                AllOf(StartsWith((folder / "model: ").string()), HasSubstr(cause)));
  }
}

TEST_F(Load, ABadBufferIsRefusedWithItsNameAndTheCause) {
  const GltfBuilder gltf = triangles(10);
  folder.write("short.bin", gltf.buffer().substr(0, 20));
  folder.write("pointer.bin", lfs_pointer);
  ASSERT_EQ(mkfifo((folder / "pipe.bin").c_str(), 0600), 0);
  EXPECT_THAT(error(gltf.json("gone.bin")), HasSubstr("buffer 0: 'gone.bin' not found"));
  EXPECT_THAT(error(gltf.json("short.bin")),
              HasSubstr("'short.bin' is truncated: it has 20 of 360"));
  EXPECT_THAT(error(gltf.json("pointer.bin")), HasSubstr("'pointer.bin' is a Git LFS pointer"));
  EXPECT_THAT(error(gltf.json("pipe.bin")), HasSubstr("pipe.bin: is not a regular file"));
  EXPECT_THAT(error(gltf.json("data:;base64,@@@@")),
              HasSubstr("buffer 0: its data URI is not valid"));
  EXPECT_THAT(error(gltf.json()), HasSubstr("buffer 0 has neither a 'uri' nor a binary chunk"));
}

TEST_F(Load, ATextureKeepsItsFileAndOrigin) {
  const fs::path image = fs::canonical(folder.write("maps/a b.png", png_file()));
  GltfBuilder gltf = with_images({"maps/a%20b.png", "./maps/a b.png"});
  gltf.add_texture();
  gltf.add("images", "'uri':'for-an-extension.ktx2'");
  const Scene scene = load(gltf.glb());
  ASSERT_EQ(scene.textures.size(), 2U) << "two names for one file share a texture";
  const Texture& external = scene.textures[scene.textures.id_at(0)];
  EXPECT_EQ(as_text(external.file.span()), png_file());
  EXPECT_THAT(external.levels, IsEmpty());
  EXPECT_EQ(external.origin, image);
  EXPECT_EQ(scene.textures[scene.textures.id_at(1)].origin, folder / "model: image 2");
  EXPECT_THAT(scene.source.files, ElementsAre(folder / "model", image));
  EXPECT_THAT(scene.source.warnings, IsEmpty());
}

TEST_F(Load, ABadTextureIsAWarningWithItsNameAndTheCause) {
  folder.write("noise.png", "not a picture at all");
  folder.write("pointer.png", lfs_pointer);
  const Scene scene = load(
      with_images({"gone.png", "noise.png", "pointer.png", "https://host.invalid/a.png"}).json());
  EXPECT_TRUE(scene.textures.empty());
  EXPECT_THAT(
      scene.source.warnings,
      ElementsAre(HasSubstr("model: image 0: 'gone.png' not found"), HasSubstr("'noise.png': "),
                  HasSubstr("'pointer.png' is a Git LFS pointer"), HasSubstr("network address")));
}

TEST_F(Load, ABufferOrTextureOutsideTheAssetRootEndsTheLoad) {
  const ScratchFolder elsewhere;
  const std::string image = elsewhere.write("a.png", png_file());
  const std::string buffer = elsewhere.write("a.bin", triangles().buffer());
  for (const std::string& json : {with_images({image}).json(), triangles().json(buffer)}) {
    EXPECT_EQ(error(json), "no error");
    EXPECT_THAT(error(json, {.asset_root = folder.path()}), HasSubstr("outside the asset root"));
  }
}

TEST_F(Load, EachStageReportsProgressFromNothingToItsTotal) {
  GltfBuilder gltf = triangles();
  gltf.add_primitive("'attributes':{'POSITION':0}");
  gltf.add_texture();
  std::map<std::string, std::vector<double>> reports;
  load(gltf.glb(), {.progress = [&](const Progress& progress) {
         reports[std::string(progress.stage)].push_back(1.0 * progress.done / progress.total);
       }});
  EXPECT_THAT(reports["reading buffers"], ElementsAre(0, 1));
  EXPECT_THAT(reports["reading textures"], ElementsAre(0, 1));
  EXPECT_THAT(reports["converting meshes"], ElementsAre(0, 0.5, 1));
}

class Resolve : public testing::Test {
 protected:
  fs::path write(std::string_view name) const { return fs::canonical(folder.write(name, "x")); }
  fs::path resolve(std::string_view name, std::string_view root = "") const {
    return PathResolver(model, root.empty() ? "" : folder / root).resolve(name).path;
  }
  std::string error(std::string_view name, std::string_view root = "") const {
    return error_of([&] { resolve(name, root); });
  }

  ScratchFolder folder;
  fs::path model = write("root/models/a.gltf");
};

TEST_F(Resolve, PercentSignsAreEscapesFirstAndLiteralOtherwise) {
  const fs::path sphere = write("root/models/sph\xC3\xA8re.png");
  const fs::path bare = write("root/models/10%.bin");
  const fs::path literal = write("root/models/a%20b.png");
  EXPECT_EQ(resolve("sph%C3%a8re.png"), sphere);
  EXPECT_EQ(resolve("10%.bin"), bare);
  EXPECT_EQ(resolve("10%25.bin"), bare);
  EXPECT_EQ(resolve("a%20b.png"), literal);
  const fs::path decoded = write("root/models/a b.png");
  EXPECT_EQ(resolve("a%20b.png"), decoded);
}

TEST_F(Resolve, AbsolutePathsAndFileUrisWork) {
  EXPECT_EQ(resolve(model.string()), model);
  EXPECT_EQ(resolve("FILE://" + model.string()), model);
}

TEST_F(Resolve, NetworkAddressesAreRefused) {
  for (const char* name : {"http://host.invalid/a", "//host.invalid/a", "file://host.invalid/a"}) {
    EXPECT_THAT(error(name), HasSubstr("network address"));
  }
}

TEST_F(Resolve, AZeroByteDoesNotCutANameShort) {
  EXPECT_THAT(error("a.gltf%00.png"), HasSubstr("not found"));
}

TEST_F(Resolve, TheAssetRootAllowsWhatLiesInsideEvenThroughLinks) {
  const fs::path inside = write("root/maps/a.png");
  fs::create_directory_symlink(folder / "root", folder / "alias");
  fs::create_symlink(inside, folder / "root/models/link.png");
  EXPECT_EQ(resolve("../maps/a.png", "root/"), inside);
  EXPECT_EQ(resolve("link.png", "alias"), inside);
  EXPECT_THAT(error("gone.png", "root"), HasSubstr("not found"));
  EXPECT_THAT(error("a.gltf", "nowhere"), HasSubstr("is no folder"));
}

TEST_F(Resolve, TheAssetRootRefusesEveryWayOut) {
  const fs::path outside = write("root-sibling/a.png");
  fs::create_symlink(outside, folder / "root/models/link.png");
  fs::create_directory_symlink(outside.parent_path(), folder / "root/models/maps");
  for (const std::string& name : std::vector<std::string>{
           "../../root-sibling/a.png", "%2e%2e%2f%2e%2e/root-sibling/a.png", "../../gone.png",
           "link.png", "maps/a.png", outside, "file://" + outside.string()}) {
    EXPECT_THAT(error(name, "root"), HasSubstr("outside the asset root")) << name;
  }
  EXPECT_THAT(error("gone/../link.png", "root"), HasSubstr("outside the asset root"));
}

TEST(DataUri, Base64AndPercentEncodedPayloadsAreDecoded) {
  const auto decoded = [](const char* uri) {
    return std::string(as_text(decode_data_uri(uri).span()));
  };
  EXPECT_EQ(decoded("data:text/plain;base64,Zm9vYg=="), "foob");  // From RFC 4648.
  EXPECT_EQ(decoded("DATA:;BASE64,Zm9vYg"), "foob");
  EXPECT_EQ(decoded("data:;base64,Zm9vYg%3D%3D"), "foob");
  EXPECT_EQ(decoded("data:,a%20b%2"), "a b%2");
}

TEST(Quote, HidesControlCharactersAndCutsLongTextBetweenCharacters) {
  EXPECT_EQ(quote("a\x1B[2Jb\n"), "'a?[2Jb?'");
  EXPECT_EQ(quote(std::string(249, 'a') + "\xC3\xA8 and more"),
            "'" + std::string(249, 'a') + "...'");
}

/// Whether `error` is a refusal that the file itself calls for.
bool requires_more_than_we_support(const fs::path& model, std::string_view error) {
  const Bytes file = read_file(model);
  const std::string_view text = as_text(file.span());
  return (error.find("unsupported extension") != error.npos &&
          text.find("extensionsRequired") != text.npos) ||
         (error.find("minVersion") != error.npos && text.find("minVersion") != text.npos);
}

TEST(SampleModels, AllLoadWithoutFaultsUnlessTheyRequireMore) {
  SKIP_WITHOUT_SAMPLE_DATA();
  size_t loaded = 0;
  for (const char* collection : {"khronos", "generator"}) {
    for (const auto& entry : fs::recursive_directory_iterator(sample_data() / collection)) {
      const fs::path& model = entry.path();
      if (model.extension() != ".gltf" && model.extension() != ".glb") continue;
      try {
        const Scene scene = load_scene(model);
        EXPECT_FALSE(bounds(scene).empty()) << model;
        EXPECT_THAT(scene.source.warnings,
                    testing::Each(testing::ContainsRegex("unsupported extension|names no node")));
        ++loaded;
      } catch (const Error& error) {
        EXPECT_TRUE(requires_more_than_we_support(model, error.what())) << error.what();
      }
    }
  }
  EXPECT_GT(loaded, 0U);
}

TEST(SampleModels, EveryEncodingOfAModelGivesTheSameScene) {
  SKIP_WITHOUT_SAMPLE_DATA();
  const fs::path folder = sample_data() / "khronos/BoxTextured";
  const Scene expected = load_scene(folder / "glTF/BoxTextured.gltf");
  EXPECT_EQ(triangle_count(expected), 12U);
  EXPECT_TRUE(is_near(bounds(expected).size(), {1, 1, 1}, 1e-6));
  for (const char* name : {"glTF-Binary/BoxTextured.glb", "glTF-Embedded/BoxTextured.gltf"}) {
    const Scene scene = load_scene(folder / name);
    EXPECT_EQ(first_primitive(scene), first_primitive(expected)) << name;
    EXPECT_EQ(scene.textures.size(), 1U) << name;
  }
}

}  // namespace
}  // namespace diorama::test

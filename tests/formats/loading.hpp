#pragma once

#include <map>
#include <random>

#include <zip.h>

#include "base/bytes.hpp"
#include "base/file.hpp"
#include "gltf_builder.hpp"
#include "support/matchers.hpp"

namespace diorama::test {

/// Loads models from text.
class Loading : public testing::Test {
 protected:
  using Files = std::map<std::string, std::string>;

  Scene load(const std::string& name, std::string_view text, const LoadOptions& options = {}) {
    return load_scene(folder.write(name, text), options);
  }

  std::string refusal(const std::string& name, std::string_view text,
                      const LoadOptions& options = {}) {
    return error_of([&] { load(name, text, options); });
  }

  std::string zipped(const Files& files, int32_t method = ZIP_CM_DEFAULT) {
    const std::filesystem::path path = folder / "scratch.zip";
    zip_t* archive = zip_open(path.c_str(), ZIP_CREATE | ZIP_TRUNCATE, nullptr);
    for (const auto& [name, text] : files) {
      zip_source_t* source = zip_source_buffer(archive, text.data(), text.size(), 0);
      zip_set_file_compression(archive, zip_file_add(archive, name.c_str(), source, 0), method, 0);
    }
    zip_close(archive);
    return std::string(as_text(read_file(path)));
  }

  /// Each mutation of the file must be refused by name, or be safe to pose.
  void expect_damage_is_survived(const std::string& name, const std::string& file) {
    std::mt19937 random(file.size());
    int refused = 0;
    for (int round = 0; round < 300; ++round) {
      std::string damaged =
          file.substr(0, round % 10 == 0 ? 24 + random() % file.size() : file.size());
      for (int i = 0; i < 2; ++i)
        damaged[20 + random() % (damaged.size() - 20)] = "019-.e \n{}\",\xFF"[random() % 14];
      Scene scene;
      const std::string outcome = error_of([&] { scene = load(name, damaged); });
      ASSERT_THAT(outcome, testing::AnyOf("no error", testing::HasSubstr(name + ": ")));
      refused += outcome == "no error" ? 0 : 1;
      for (const MeshId mesh : scene.meshes.ids()) validate(scene.meshes[mesh]);
      for (const ClipId clip : scene.clips.ids()) validate(scene.clips[clip]);
      bounds(scene);
    }
    EXPECT_GT(refused, 0);
  }

  ScratchFolder folder;
};

inline const Material& first_material(const Scene& scene) {
  return scene.materials[first_primitive(scene).material];
}

inline auto warns_of(const std::string& words) {
  return testing::Contains(testing::HasSubstr(words));
}

}  // namespace diorama::test

// Runs the public sample models through the whole library, by its public API.

#include <cmath>
#include <set>

#include "diorama/diorama.hpp"
#include "support/files.hpp"

namespace diorama::test {
namespace {

namespace fs = std::filesystem;

/// In 8-bit levels, over all pixels.
double rms_difference(const Image& a, const Image& b) {
  double sum = 0;
  for (size_t i = 0; i < a.pixels.size(); ++i) {
    sum += std::pow(static_cast<int>(a.pixels[i]) - static_cast<int>(b.pixels[i]), 2);
  }
  return std::sqrt(sum / (3.0 * a.width * a.height));
}

std::set<fs::path> models_in(const fs::path& folder) {
  const std::set<std::string> endings{".gltf", ".glb", ".obj", ".stl", ".STL", ".ply", ".fbx",
                                      ".FBX",  ".dae", ".DAE", ".3ds", ".3DS", ".3mf", ".md5mesh"};
  std::set<fs::path> models;
  for (const auto& entry : fs::recursive_directory_iterator(folder)) {
    if (endings.contains(entry.path().extension())) models.insert(entry);
  }
  return models;
}

class RoundTrip : public testing::TestWithParam<const char*> {};

TEST_P(RoundTrip, SourceBakeAndExportGiveTheSamePicture) {
  SKIP_WITHOUT_SAMPLE_DATA();
  const ScratchFolder folder;
  Renderer renderer;
  const std::set<fs::path> models = models_in(sample_data() / GetParam());
  size_t compared = 0;
  for (const fs::path& model : models) {
    Scene scene;
    try {
      scene = load_scene(model);
    } catch (const Error& error) {
      std::printf("refused: %s\n", error.what());
      continue;
    }
    Shot shot{.width = 256, .height = 192, .options = preset(Quality::preview)};
    shot.options.lod.error = 0;  // In so small a picture, one pixel is a large error.
    const auto draw = [&](Scene posed) {
      for (const ClipId clip : posed.clips.ids()) apply_clip(posed, clip, 0.7);
      return renderer.render(posed, shot).image;
    };
    const Image source = draw(scene);
    const auto difference_after = [&](const Scene& saved, const char* name) {
      save_scene(saved, folder / name);
      return rms_difference(source, draw(load_scene(folder / name)));
    };
    EXPECT_LE(difference_after(scene, "export.glb"), 1) << model;
    EXPECT_LE(difference_after(bake(scene), "bake.dio"), 3) << model;
    ++compared;
  }
  EXPECT_GT(compared, models.size() * 9 / 10);
}

INSTANTIATE_TEST_SUITE_P(Samples, RoundTrip,
                         testing::Values("khronos", "generator", "formats", "scenes"),
                         [](const auto& one) { return one.param; });

}  // namespace
}  // namespace diorama::test

// Whatever a renderer has drawn before, the picture after a cut is that of a new renderer.
#include <random>

#include "rooms.hpp"

namespace diorama::test {
namespace {

class Reuse : public RayTest, public testing::WithParamInterface<Quality> {
 protected:
  void SetUp() override {
    if (GetParam() == Quality::traced) RayTest::SetUp();
  }

  Reuse() {
    shot = {.width = 48, .height = 36, .view = look_at({1, 3, 7}, {0, 0, 0})};
    shot.options = preset(GetParam());
    shot.options.shadows.size = 128;
    shot.options.rays.probes = 64;
    shot.options.trace.samples = 2;
    shot.options.antialiasing.samples = std::min(shot.options.antialiasing.samples, 2);
    shot.options.antialiasing.temporal = shot.options.shadows.ground = true;

    const TextureMap map = add_map(random_image(), {});
    texture = map.texture;
    for (const Material& material :
         {matte({0.8F, 0.3F, 0.2F}), glowing({3, 2, 1}),
          Material{.alpha_mode = AlphaMode::mask, .double_sided = true, .base_color_map = map}}) {
      Primitive shape = material.double_sided ? square() : unit_sphere();
      shape.material = materials.emplace_back(scene.materials.add(material));
      shape.targets = {{.positions = std::vector<glm::vec3>(shape.positions.size(), {0, 1, 0})}};
      meshes.push_back(scene.meshes.add({"shape", {shape}}));
    }
    for (size_t i = 0; i < 12; ++i)
      nodes.push_back(scene.nodes.add({.mesh = meshes[i % 3]}, random_place()));
    lamp = add_lamp({0, 3, 1}, 20);
  }

  float number(float low, float high) { return std::uniform_real_distribution(low, high)(random); }
  template <class Items>
  auto any_of(const Items& items) {
    return items[random() % items.size()];
  }

  Transform random_place() {
    return {.translation = {number(-2, 2), number(-1, 1), number(-2, 2)},
            .scale = glm::vec3(number(0.3F, 0.7F))};
  }

  Image random_image() {
    std::vector<glm::u8vec4> texels(16);
    for (glm::u8vec4& texel : texels) texel = std::bit_cast<glm::u8vec4>(uint32_t(random()));
    return image_of(4, texels);
  }

  std::vector<std::pair<const char*, std::function<void()>>> edits() {
    Options& options = shot.options;
    return {
        {"move", [&] { scene.nodes.set_local(any_of(nodes), random_place()); }},
        {"hide", [&] { scene.nodes.set_visible(any_of(nodes), random() % 3 == 0); }},
        {"add",
         [&] { nodes.push_back(scene.nodes.add({.mesh = any_of(meshes)}, random_place())); }},
        {"erase",
         [&] {
           scene.nodes.erase_subtrees({&nodes.back(), 1});
           nodes.pop_back();
         }},
        {"swap a mesh", [&] { scene.nodes.edit(any_of(nodes)).mesh = any_of(meshes); }},
        {"morph", [&] { scene.nodes.edit(any_of(nodes)).weights = {number(-1, 1)}; }},
        {"recolour", [&] { scene.materials.edit(any_of(materials)).base_color.g = number(0, 1); }},
        {"cut more", [&] { scene.materials.edit(materials[2]).alpha_cutoff = number(0, 1); }},
        {"repaint", [&] { scene.textures.edit(texture).levels = {random_image()}; }},
        {"move the lamp",
         [&] { scene.nodes.set_local(lamp, {.translation = {number(-2, 2), 3, 1}}); }},
        {"dim the lamp",
         [&] { scene.lights.edit(scene.nodes[lamp].light).intensity = number(5, 30); }},
        {"move the camera", [&] { shot.view = look_at({number(-4, 4), 3, 7}, {0, 0, 0}); }},
        {"resize", [&] { shot.width = 40 + random() % 16; }},
        {"sun", [&] { options.sun = {.intensity = 2, .azimuth = number(-90, 90)}; }},
        {"turn the sky", [&] { options.environment.rotation = number(0, 360); }},
        {"change the sky",
         [&] { shot.environment = uniform_environment(any_of(std::array{0.2F, 0.6F})); }},
        {"fog", [&] { options.fog.density = options.fog.density > 0 ? 0 : 0.05F; }},
        {"ground", [&] { shot.ground_height = number(-3, -2); }},
    };
  }

  /// Leaves history, poses and shadow maps behind, in one of the ways that a program can.
  void use_the_renderer() {
    Shot continuing = shot;
    continuing.time_step = 0.1;
    switch (random() % 4) {
      case 0: renderer.render(scene, continuing); break;
      case 1: renderer.pick(scene, shot, {20, 20}); break;
      case 2:
        renderer.submit(scene, continuing);
        renderer.collect();
        break;
      default: break;
    }
  }

  std::mt19937 random{testing::UnitTest::GetInstance()->random_seed() * GTEST_FLAG_GET(shuffle) +
                      1U};
  std::vector<MaterialId> materials;
  std::vector<MeshId> meshes;
  std::vector<NodeId> nodes;
  NodeId lamp;
  TextureId texture;
};

TEST_P(Reuse, APictureAfterRandomEditsIsThatOfANewRenderer) {
  auto all = edits();
  std::ranges::shuffle(all, random);
  render();
  std::string story;
  for (size_t i = 0; i < all.size(); ++i) {
    all[i].second();
    story += std::string(all[i].first) + ", ";
    use_the_renderer();
    if (i % 2 == 0) continue;
    const Image fresh = Renderer(tested_device()).render(scene, shot).image;
    // Rays start from an origin that follows the camera lazily, so they round differently.
    const double rounding = GetParam() >= Quality::high ? 0.3 : 0.0;
    ASSERT_LE(compare_images(render().image, fresh).rms, rounding) << "after: " << story;
  }
}

INSTANTIATE_TEST_SUITE_P(AtEachPreset, Reuse,
                         testing::Values(Quality::preview, Quality::standard, Quality::high,
                                         Quality::traced),
                         [](const auto& one) {
                           return std::string(quality_names.at(static_cast<size_t>(one.param)));
                         });

}  // namespace
}  // namespace diorama::test

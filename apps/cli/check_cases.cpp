#include "check_cases.hpp"

#include <cmath>
#include <numbers>

#include "diorama/bake.hpp"
#include "diorama/demo.hpp"

namespace diorama::cli {
namespace {

Primitive make_ball() {
  constexpr uint32_t steps = 48;
  std::vector<glm::vec3> points;
  std::vector<glm::vec2> uvs;
  std::vector<uint32_t> indices;
  for (uint32_t i = 0; i < (steps + 1) * (steps + 1); ++i) {
    const glm::uvec2 cell(i % (steps + 1), i / (steps + 1));
    const glm::vec2 turn = uvs.emplace_back(glm::vec2(cell) / float{steps}) * glm::vec2(2, 1) *
                           std::numbers::pi_v<float>;
    points.emplace_back(std::sin(turn.y) * std::cos(turn.x), std::cos(turn.y),
                        std::sin(turn.y) * std::sin(turn.x));
    if (cell.x < steps && cell.y < steps)
      indices.insert(indices.end(), {i, i + 1, i + steps + 2, i, i + steps + 2, i + steps + 1});
  }
  return {.positions = points, .normals = points, .uvs = {uvs}, .indices = indices};
}

TextureMap add_chequer(Scene& scene) {
  constexpr uint32_t side = 64;
  const Bytes pixels = Bytes::build(size_t{4} * side * side, [](std::span<std::byte> out) {
    for (size_t i = 0; i < out.size(); ++i)
      out[i] = (i / 4 % side / 8 + i / 4 / side / 8) % 2 == 0 ? std::byte{255} : std::byte{40};
  });
  return {scene.textures.add({.levels = {{side, side, PixelFormat::rgba8, pixels}}})};
}

std::vector<Material> make_materials(const TextureMap& chequer) {
  std::vector<Material> all(
      8, {.base_color = {0.8F, 0.3F, 0.15F, 1}, .metallic = 0, .roughness = 0.3F});
  all[0].clearcoat.strength = 1;
  all[1].sheen = {{0.2F, 0.6F, 1}, 0.4F};
  all[2].iridescence.strength = all[2].metallic = 1;
  all[3].anisotropy.strength = all[3].metallic = 0.8F;
  all[4].transmission.strength = all[4].volume.thickness = 1;
  all[5].alpha_mode = AlphaMode::mask;
  all[6].alpha_mode = AlphaMode::blend;
  all[5].base_color_map = all[6].base_color_map = all[7].emissive_map = chequer;
  all[7].emissive = {0.1F, 0.5F, 0.2F};
  return all;
}

/// A ball of each kind of material and of geometry.
Scene make_specimens() {
  Scene scene;
  const auto add = [&](Primitive primitive, const Material& material) {
    const size_t count = scene.meshes.size();
    primitive.material = scene.materials.add(material);
    return scene.nodes.add({.mesh = scene.meshes.add({.primitives = {std::move(primitive)}})},
                           {2.3 * glm::dvec3(count % 4, count / 4, 0)});
  };
  const Primitive ball = make_ball();
  const size_t count = ball.positions.size();
  for (const Material& material : make_materials(add_chequer(scene))) add(ball, material);

  const Material plain{.base_color = {0.3F, 0.5F, 0.9F, 1}, .metallic = 0};
  add({.topology = Topology::points, .positions = ball.positions, .normals = ball.normals}, plain);
  add({.topology = Topology::lines, .positions = ball.positions.slice(count / 2, 48)}, plain);
  add({.topology = Topology::points,
       .positions = ball.positions,
       .splats = {std::vector(count, glm::vec3(0.08F, 0.02F, 0.02F)),
                  std::vector(count, glm::vec4(0.6F, 0, 0, 0.8F)),
                  std::vector(count, glm::vec4(0.6F)),
                  {ball.normals, ball.normals, ball.normals}}},
      plain);
  Primitive bent = ball;
  bent.targets = {{.positions = ball.normals}};
  bent.bindings = {{std::vector(count, glm::uvec4(0)), std::vector(count, glm::vec4(1, 0, 0, 0))}};
  const NodeId node = add(bent, plain);
  const NodeId joint = scene.nodes.add({}, {.scale = {1, 1.5F, 1}}, node);
  scene.nodes.edit(node).skin = scene.skins.add({.joints = {joint}});
  scene.nodes.edit(node).weights = {-0.35F};
  scene.nodes.add({.light = scene.lights.add({.type = LightType::spot, .intensity = 20})},
                  {{3, 1, 9}});
  return scene;
}

}  // namespace

std::vector<CheckCase> check_cases() {
  const auto demo = std::make_shared<const Scene>(demo_scene());
  const auto specimens = std::make_shared<const Scene>(make_specimens());
  const auto baked = std::make_shared<const Scene>(bake(*specimens));
  std::vector<CheckCase> cases;
  const auto add =
      [&](const char* name, const std::shared_ptr<const Scene>& scene, Quality quality,
          double most_rms,
          std::initializer_list<std::pair<const char*, const char*>> options = {}) -> Shot& {
    cases.push_back(
        {name, scene, {.width = 384, .height = 240, .options = preset(quality)}, most_rms});
    Shot& shot = cases.back().shot;
    shot.view = frame(*scene, static_cast<double>(shot.width) / shot.height);
    for (const auto& [option, value] : options) set_option(shot.options, option, value);
    return shot;
  };
  add("preview", demo, Quality::preview, 3);
  add("standard", demo, Quality::standard, 3);
  add("materials", specimens, Quality::standard, 3);
  for (const char* path : {"filtered", "indirect", "mesh"})
    add(path, baked, Quality::preview, 3, {{"geometry.path", path}});
  add("host-culling", specimens, Quality::preview, 3,
      {{"culling.mode", "cpu"}, {"skinning.method", "dual_quaternion"}});
  add("weather", demo, Quality::standard, 3,
      {{"sun.intensity", "3"}, {"fog.density", "0.05"}, {"background.mode", "environment"}});
  add("lens", demo, Quality::standard, 3,
      {{"focus.blur", "2"}, {"bloom.strength", "0.1"}, {"tone.automatic", "true"}});
  add("wireframe", specimens, Quality::preview, 12, {{"wireframe.mode", "overlay"}})
      .overlay.grid_height = -1;
  add("temporal", demo, Quality::standard, 4,
      {{"antialiasing.samples", "4"}, {"shading.variable_rate", "true"}});
  // From here on each back end picks its own rays, so their noise differs.
  add("reflections", demo, Quality::standard, 6,
      {{"reflections.screen", "true"}, {"shadows.ground", "true"}});
  // The native back end traces whole paths for this. A picture without any rays differs by over 20.
  add("high", demo, Quality::high, 15, {{"trace.denoiser", "built_in"}});
  add("traced", demo, Quality::traced, 4, {{"trace.samples", "8"}, {"trace.denoiser", "built_in"}});
  return cases;
}

}  // namespace diorama::cli

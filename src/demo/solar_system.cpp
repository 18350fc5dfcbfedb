// The arms leave a column of nested tubes, the outermost planet's lowest, and rise to one plane.
// The orbits are spaced so that nothing collides however the pivots are turned.

#include "demo/paint.hpp"
#include "demo/shapes.hpp"
#include "demo/workshop.hpp"

namespace diorama::demo {
namespace {

constexpr float ecliptic_height = 0.265F;
constexpr float arm_spacing = 0.0105F;
constexpr float sun_radius = 0.052F;

struct Planet {
  std::string name;
  float orbit = 0.0F;
  float radius = 0.0F;
  float longitude = 0.0F;
  float tilt = 0.0F;
  Image (*paint)(const Palette& palette) = paint_rocky_world;
  Palette palette{};
  std::vector<std::string> moons;
  bool ringed = false;
};

std::vector<Planet> planets() {
  return {
      {.name = "Mercury",
       .orbit = 0.07F,
       .radius = 0.01F,
       .longitude = 35 * degree,
       .palette = {rgb(0x4A4440), rgb(0x7C736A), rgb(0xA59A8C), rgb(0xCFC6B8)}},
      {.name = "Venus",
       .orbit = 0.1F,
       .radius = 0.017F,
       .longitude = 178 * degree,
       .palette = {rgb(0xB07830), rgb(0xD8A558), rgb(0xEDCD8C), rgb(0xF8EAC0)}},
      {.name = "Earth",
       .orbit = 0.158F,
       .radius = 0.023F,
       .longitude = -26 * degree,
       .tilt = 23 * degree,
       .paint = paint_living_world,
       .palette = {rgb(0x2F7A34), rgb(0x5E8F38), rgb(0xB49C5A), rgb(0x8A6A44)},
       .moons = {"Moon"}},
      {.name = "Mars",
       .orbit = 0.213F,
       .radius = 0.014F,
       .longitude = 40 * degree,
       .tilt = 25 * degree,
       .palette = {rgb(0x55261A), rgb(0xA23E1E), rgb(0xCC6230), rgb(0xE49A62)}},
      {.name = "Jupiter",
       .orbit = 0.29F,
       .radius = 0.04F,
       .longitude = -140 * degree,
       .tilt = 3 * degree,
       .paint = paint_banded_world,
       .palette = {rgb(0x7A3E20), rgb(0xBA7440), rgb(0xE0BC8C), rgb(0xF4EAD4)},
       .moons = {"Io", "Europa", "Ganymede", "Callisto"}},
      {.name = "Saturn",
       .orbit = 0.42F,
       .radius = 0.032F,
       .longitude = 8 * degree,
       .tilt = 27 * degree,
       .paint = paint_banded_world,
       .palette = {rgb(0xA07E48), rgb(0xC8A666), rgb(0xE2C88C), rgb(0xF2E4B8)},
       .ringed = true},
      {.name = "Uranus",
       .orbit = 0.51F,
       .radius = 0.021F,
       .longitude = 140 * degree,
       .tilt = 98 * degree,
       .paint = paint_banded_world,
       .palette = {rgb(0x58A8B4), rgb(0x74C2C8), rgb(0x92D6D6), rgb(0xB8E8E2)}},
      {.name = "Neptune",
       .orbit = 0.555F,
       .radius = 0.021F,
       .longitude = 190 * degree,
       .tilt = 28 * degree,
       .paint = paint_banded_world,
       .palette = {rgb(0x18308C), rgb(0x244CB8), rgb(0x3A6CD4), rgb(0x76A4EC)}},
  };
}

/// A wire that runs out along +X and bends up to end at `tip`.
Primitive bent_wire(float height, const glm::vec2& tip, float bend, float radius) {
  return rod(rounded({{0, height}, {tip.x, height}, tip}, bend, 6), radius);
}

void add_moons(Workshop& shop, NodeId center, const Planet& planet, MeshId moon_mesh) {
  const float orbit = planet.radius + 0.012F;
  const float hub = -planet.radius - 0.012F;
  const MeshId arm = shop.add_mesh(planet.name + " moon arm",
                                   {{shop.steel, {bent_wire(hub, {orbit, 0}, 0.014F, 0.001F)}}});
  shop.add_part(center, planet.name + " moon wheel", at({0, hub - 0.006F, 0}),
                {{shop.brass, {gear(12)}}});
  // Moons share an orbit, so they keep their distances from each other.
  float angle = 40 * degree;
  for (const std::string& moon : planet.moons) {
    const NodeId pivot = shop.add_node(center, moon + " pivot", at({}, angle), arm);
    shop.add_node(pivot, moon, at({orbit, 0, 0}), moon_mesh);
    shop.spin(pivot, 4);
    angle += 83 * degree;
  }
}

void add_rings(Workshop& shop, NodeId axis, const Planet& planet) {
  Material material{.name = planet.name + " rings",
                    .metallic = 0.0F,
                    .roughness = 0.6F,
                    .alpha_mode = AlphaMode::blend,
                    .double_sided = true};
  material.base_color_map = shop.add_map(material.name, paint_rings());
  material.base_color_map.sampler.wrap_v = Wrap::clamp_to_edge;
  const Primitive disc = lathe({{1.2F * planet.radius, 0}, {2.1F * planet.radius, 0}}, 64);
  shop.add_part(axis, material.name, {}, {{shop.scene.materials.add(material), {disc}}});
}

void add_globe(Workshop& shop, NodeId center, const Planet& planet) {
  // The poles lean towards the front, so that rings show their face.
  const glm::vec3 hinge = polar(1.0F, 25 * degree - planet.longitude);
  const NodeId axis = shop.add_node(center, planet.name + " axis", at({}, planet.tilt, hinge));
  const MaterialId surface = shop.scene.materials.add(
      {.name = planet.name,
       .metallic = 0.0F,
       .roughness = 0.4F,
       .base_color_map = shop.add_map(planet.name, planet.paint(planet.palette))});
  shop.spin(
      shop.add_part(axis, planet.name + " globe", {}, {{surface, {sphere(planet.radius, 40)}}}), 3);
  if (planet.ringed) add_rings(shop, axis, planet);
}

/// `rank` counts the arms below this one.
NodeId add_arm(Workshop& shop, NodeId pivot, const Planet& planet, size_t rank) {
  const auto steps = static_cast<float>(rank);
  const float height = gear_train_height + arm_spacing * (steps + 1);
  const float collar = 0.0165F - 0.0011F * steps;
  const float wire = 0.0036F - 0.0002F * steps;
  const float seat = ecliptic_height - planet.radius;
  const float tail = -0.036F - 0.07F * planet.orbit;

  const Curve cup = {{0.007F, seat + 0.002F},
                     {0.007F, seat - 0.003F},
                     {0.003F, seat - 0.006F},
                     {0.006F, seat - 0.012F},
                     {0.002F, seat - 0.018F}};
  return shop.add_part(pivot, planet.name + " arm", {},
                       {{shop.brass,
                         {cylinder(collar, height - 0.004F, height + 0.004F),
                          bent_wire(height, {planet.orbit, seat}, 0.035F, wire),
                          moved(lathe(rounded(cup, 0.003F, 2), 16), at({planet.orbit, 0, 0}))}},
                        {shop.steel,
                         {rod({{tail, height}, {0, height}}, wire / 2),
                          moved(sphere(0.005F, 14), at({tail, height, 0}))}}});
}

void add_sun(Workshop& shop, NodeId column) {
  const MaterialId fire =
      shop.scene.materials.add({.name = "Sun",
                                .base_color = {0, 0, 0, 1},
                                .metallic = 0.0F,
                                .emissive = glm::vec3(1.0F),
                                .emissive_strength = 1.25F,
                                .emissive_map = shop.add_map("Sun", paint_sun())});
  const NodeId sun =
      shop.add_part(column, "Sun", at({0, ecliptic_height, 0}), {{fire, {sphere(sun_radius, 48)}}});
  shop.scene.nodes.edit(sun).light =
      shop.scene.lights.add({.name = "Sunlight", .color = {1.0F, 0.78F, 0.5F}, .intensity = 0.08F});
  add_corona(shop, sun, sun_radius);
}

}  // namespace

std::vector<NodeId> add_solar_system(Workshop& shop, NodeId dial) {
  constexpr float seat = ecliptic_height - sun_radius;
  const Curve cup = {{0.02F, seat + 0.006F},
                     {0.02F, seat - 0.002F},
                     {0.004F, seat - 0.008F},
                     {0.012F, seat - 0.017F},
                     {0.004F, seat - 0.026F}};
  const NodeId column = shop.add_part(
      dial, "Column", {},
      {{shop.steel, {cylinder(0.006F, 0, seat)}}, {shop.brass, {lathe(rounded(cup, 0.005F), 24)}}});
  add_sun(shop, column);

  const MeshId moon_mesh = shop.add_mesh("Moon", {{shop.ivory, {sphere(0.005F, 16)}}});
  const std::vector<Planet> all = planets();
  std::vector<NodeId> pivots;
  for (const Planet& planet : all) {
    pivots.push_back(shop.add_node(column, planet.name + " pivot", at({}, planet.longitude)));
    const NodeId arm = add_arm(shop, pivots.back(), planet, all.size() - pivots.size());
    const NodeId center = shop.add_node(arm, planet.name, at({planet.orbit, ecliptic_height, 0}));
    add_globe(shop, center, planet);
    if (!planet.moons.empty()) add_moons(shop, center, planet, moon_mesh);
  }
  return pivots;
}

}  // namespace diorama::demo

// Each planet's tube ends in a wheel. One shaft beside the column drives them all, through gears
// whose sizes give the outer planets the longer years.

#include <map>

#include <fmt/core.h>
#include <glm/ext/quaternion_common.hpp>

#include "demo/shapes.hpp"
#include "demo/workshop.hpp"

namespace diorama::demo {
namespace {

constexpr uint32_t teeth_per_pair = 68;
constexpr float lowest_gear = 0.012F;
constexpr float gear_spacing = 0.0105F;

/// Where a gear stands over the dial, the angle of its first tooth, and its turns in the clip.
struct Wheel {
  uint32_t teeth = 0;
  glm::vec3 center{0.0F};
  float angle = 0.0F;
  float turns = 0.0F;
};

/// A wheel towards `bearing` from `driver`, turned so that its gaps meet the driver's teeth.
Wheel meshed_with(const Wheel& driver, float bearing, uint32_t teeth) {
  const float rolled = (bearing - driver.angle) * static_cast<float>(driver.teeth);
  return {teeth, driver.center + polar(pitch_radius(driver.teeth + teeth), bearing),
          bearing + pi + (rolled - pi) / static_cast<float>(teeth),
          -driver.turns * static_cast<float>(driver.teeth) / static_cast<float>(teeth)};
}

/// Makes each kind of gear once.
class GearStock {
 public:
  explicit GearStock(Workshop& shop) : shop_(shop) {}

  MeshId mesh(uint32_t teeth, MaterialId metal) {
    MeshId& mesh = meshes_[{teeth, metal}];
    if (!mesh) {
      const std::string name =
          fmt::format("{} gear, {} teeth", shop_.scene.materials[metal].name, teeth);
      mesh = shop_.add_mesh(name, {{metal, {gear(teeth)}}});
    }
    return mesh;
  }

 private:
  Workshop& shop_;
  std::map<std::pair<uint32_t, MaterialId>, MeshId> meshes_;
};

/// A chain of wheels across the dial, starting with one that meshes with `last`.
void add_idlers(Workshop& shop, GearStock& stock, NodeId dial, Wheel last) {
  struct Idler {
    float bearing;
    uint32_t teeth;
    MaterialId metal;
  };
  const std::array idlers = {
      Idler{-12 * degree, 18, shop.steel}, Idler{20 * degree, 36, shop.bronze},
      Idler{75 * degree, 18, shop.steel}, Idler{112 * degree, 42, shop.brass}};
  const MeshId arbor =
      shop.add_mesh("Arbor", {{shop.steel, {cylinder(0.004F, -lowest_gear, 0.008F, 12)}}});
  for (size_t i = 0; i < idlers.size(); ++i) {
    last = meshed_with(last, idlers[i].bearing, idlers[i].teeth);
    const std::string name = fmt::format("Idler {}", i + 1);
    const NodeId pivot = shop.add_node(dial, name + " pivot", at(last.center, last.angle), arbor);
    shop.add_node(pivot, name, {}, stock.mesh(last.teeth, idlers[i].metal));
    shop.spin(pivot, last.turns);
  }
}

}  // namespace

void add_gear_train(Workshop& shop, NodeId dial, std::span<const NodeId> pivots) {
  constexpr float bearing = -128 * degree;
  const float reach = pitch_radius(teeth_per_pair);
  const float top = gear_train_height - 0.003F;
  const Primitive bridge = rod({{0, top}, {reach, top}}, 0.0035F);
  const Primitive finial = moved(sphere(0.008F, 20), at({reach, top, 0}));
  shop.add_part(dial, "Bridge", at({}, bearing),
                {{shop.brass, {bridge, finial, cylinder(0.018F, top - 0.004F, top + 0.004F)}}});
  const NodeId shaft = shop.add_part(dial, "Drive shaft pivot", at(polar(reach, bearing)),
                                     {{shop.steel, {cylinder(0.0045F, 0, top, 16)}}});

  constexpr float shaft_turns = -26.0F / 42;  // The third planet then goes round once.
  shop.spin(shaft, shaft_turns);
  shop.spin(find_node(shop.scene, "Crank"), 8 * shaft_turns);

  GearStock stock(shop);
  for (uint32_t i = 0; i < pivots.size(); ++i) {
    const glm::vec3 level(0, lowest_gear + gear_spacing * static_cast<float>(i), 0);
    const Wheel driver{
        .teeth = 54 - 6 * i, .center = polar(reach, bearing) + level, .turns = shaft_turns};
    const Wheel driven = meshed_with(driver, bearing + pi, teeth_per_pair - driver.teeth);
    shop.add_node(shaft, fmt::format("Drive gear {}", i + 1), at(level),
                  stock.mesh(driver.teeth, i % 2 == 0 ? shop.brass : shop.bronze));

    Transform local = at(level, driven.angle);
    local.rotation = glm::conjugate(shop.scene.nodes.local(pivots[i]).rotation) * local.rotation;
    shop.add_node(pivots[i], fmt::format("Wheel {}", i + 1), local,
                  stock.mesh(driven.teeth, i % 2 == 0 ? shop.bronze : shop.brass));
    shop.spin(pivots[i], driven.turns);
    if (i == 0) add_idlers(shop, stock, dial, driver);
  }
}

}  // namespace diorama::demo

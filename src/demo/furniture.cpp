// The table and the orrery's case. Profiles are in millimetres: radius, then height.

#include <fmt/core.h>

#include "demo/shapes.hpp"
#include "demo/workshop.hpp"

namespace diorama::demo {
namespace {

constexpr float millimetre = 0.001F;
constexpr float table_radius = 390 * millimetre;
constexpr float table_height = 105 * millimetre;
constexpr float dial_radius = 280 * millimetre;
constexpr float dial_height = 72 * millimetre;
constexpr uint32_t rim_segments = 96;

Primitive turned(Curve profile, float rounding, uint32_t segments) {
  for (glm::vec2& point : profile) point *= millimetre;
  return lathe(rounded(profile, rounding * millimetre), segments);
}

void add_in_circle(Workshop& shop, NodeId parent, MeshId mesh, int count, float radius) {
  constexpr float front = -67 * degree;  // Where the default view looks from.
  const std::string name = shop.scene.meshes[mesh].name;
  for (int i = 0; i < count; ++i) {
    const float angle = front + 2 * pi * (static_cast<float>(i) + 0.5F) / static_cast<float>(count);
    shop.add_node(parent, fmt::format("{} {}", name, i + 1), at(polar(radius, angle), angle), mesh);
  }
}

void add_crank(Workshop& shop, NodeId parent) {
  const NodeId bearing = shop.add_node(parent, "Crank bearing", at({}, -8 * degree));
  // The crank is built along +Y, so that it turns about that axis as every other pivot does.
  const NodeId mount = shop.add_part(
      bearing, "Crank mount", at({dial_radius, 43 * millimetre, 0}, -90 * degree, {0, 0, 1}),
      {{shop.brass, {turned({{0, 22}, {8, 22}, {8, 12}, {14, 10}, {14, 0}}, 2, 24)}}});
  const Curve shaft = {{0, 0}, {0, 0.045F}, {-0.034F, 0.045F}, {-0.034F, 0.065F}};
  const Primitive grip = turned({{0, 104}, {12, 102}, {9, 78}, {4, 68}, {8, 62}, {0, 60}}, 10, 24);
  shop.add_part(mount, "Crank", at({}, 35 * degree),
                {{shop.steel, {rod(rounded(shaft, 0.01F, 5), 0.0035F)}},
                 {shop.red_lacquer, {moved(grip, at({-0.034F, 0, 0}))}}});
}

}  // namespace

NodeId add_table(Workshop& shop) {
  const MaterialId walnut =
      shop.add_material("Walnut", paint_table_top(dial_radius / table_radius));
  const Primitive top =
      turned({{0, 0}, {374, 0}, {376, -6}, {390, -8}, {390, -24}, {368, -27}, {368, -46}, {0, -46}},
             7, rim_segments);
  const Primitive inlay = turned({{351, 0}, {352, 0.6}, {355, 0.6}, {356, 0}}, 0.3F, rim_segments);
  const NodeId table =
      shop.add_part({}, "Table", at({0, table_height, 0}),
                    {{walnut, {mapped_from_above(top, table_radius)}}, {shop.brass, {inlay}}});

  const Primitive leg = turned({{30, -44}, {18, -52}, {40, -62}, {34, -84}, {17, -94}}, 14, 24);
  const Primitive shoe = turned({{16, -91}, {23, -93}, {23, -105}, {0, -105}}, 3, 24);
  const MeshId mesh =
      shop.add_mesh("Table leg", {{walnut, {mapped_from_above(leg, 0.04F)}}, {shop.brass, {shoe}}});
  add_in_circle(shop, table, mesh, 4, 0.325F);
  return table;
}

NodeId add_case(Workshop& shop, NodeId table_top) {
  const Primitive bezel =
      turned({{278, 71}, {280, 77}, {290, 77}, {294, 68}, {286, 63}, {286, 60}, {280, 59}}, 4,
             rim_segments);
  const Primitive wall = turned({{283, 61}, {283, 25}}, 0, rim_segments);
  const Primitive plinth =
      turned({{280, 28}, {287, 27}, {288, 23}, {298, 21}, {298, 13}, {0, 13}}, 4, rim_segments);
  const NodeId orrery = shop.add_part(table_top, "Orrery", {},
                                      {{shop.brass, {bezel, plinth}}, {shop.blue_lacquer, {wall}}});

  const Primitive foot = turned({{10, 14}, {21, 11}, {21, 2}, {10, 0}, {0, 0}}, 6, 20);
  add_in_circle(shop, orrery, shop.add_mesh("Foot", {{shop.brass, {foot}}}), 6, 0.278F);
  const Primitive stud = moved(sphere(0.005F, 12), at({0, 43 * millimetre, 0}));
  add_in_circle(shop, orrery, shop.add_mesh("Stud", {{shop.brass, {stud}}}), 36, 0.282F);
  add_crank(shop, orrery);

  const Primitive face = lathe({{0, 0}, {dial_radius, 0}}, rim_segments);
  return shop.add_part(
      orrery, "Dial", at({0, dial_height, 0}),
      {{shop.add_material("Dial", paint_dial()), {mapped_from_above(face, dial_radius)}}});
}

}  // namespace diorama::demo

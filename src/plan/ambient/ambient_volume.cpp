#include "plan/ambient/ambient_volume.hpp"

#include <numbers>

#include <absl/hash/hash.h>
#include <glm/gtc/packing.hpp>
#include <glm/packing.hpp>

#include "base/parallel.hpp"
#include "plan/ambient/sky_view.hpp"
#include "shading/lighting_data.h"

namespace diorama::render {
namespace {

/// Of all that the grid is made from, in any order.
size_t fingerprint_of(const SceneMirror& scene, std::span<const uint32_t> blockers) {
  size_t sum = 0;
  for (const uint32_t object : blockers) {
    const Part& part = scene.part_of(object);
    const std::string_view placement =
        as_text(bytes_of(scene.objects().objects()[object]).first(offsetof(ObjectData, node)));
    sum += absl::Hash<std::tuple<Revision, std::string_view, uint32_t, bool>>()(
        {part.geometry->serial, placement, part.state.features, part.state.double_sided});
  }
  return sum;
}

DistantLight describe_distant_light(const SceneMirror& scene, const Environment& environment,
                                    const Options& options) {
  constexpr float pi = std::numbers::pi_v<float>;
  const glm::quat turn = environment_turn(options.environment);
  const EnvironmentSources sources = environment.maps().sources();
  DistantLight light;
  for (uint32_t number = 0; number < light.sky.size(); ++number) {
    const auto [face, place] = project_onto_cube(glm::conjugate(turn) * coarse_normal(number));
    const glm::uvec2 texel =
        glm::min(glm::uvec2((place + 1.0F) * (0.5F * irradiance_size)), irradiance_size - 1);
    const glm::vec4 whole = glm::unpackHalf4x16(
        environment.maps()
            .irradiance()[(face * irradiance_size + texel.y) * irradiance_size + texel.x]);
    light.sky[number] =
        glm::max(glm::vec3(whole) - whole.a * sources.tint, 0.0F) * options.environment.intensity;
  }
  for (const EnvironmentSource& source : sources.list) {
    if (source.power > 0)
      light.beams.push_back({turn * source.direction,
                             sources.tint * (source.power * options.environment.intensity / pi)});
  }
  constexpr size_t most_beams = 8;
  for (const PlacedLight& one : scene.lights().with_sun(options.sun)) {
    if (one.data.position.w == 0 && std::isnormal(glm::length(one.data.position)) &&
        light.beams.size() < most_beams)
      light.beams.push_back({one.data.position, one.data.intensity / pi});
  }
  return light;
}

std::vector<Paint> list_paints(const SceneMirror& scene) {
  // For vertex colours, and for a texture that has not loaded.
  const glm::vec3 unknown(0.3F);
  std::vector<Paint> paints;
  for (uint32_t index = 0; index < scene.materials().size(); ++index) {
    const MaterialData& material = scene.materials()[index];
    const glm::vec3 color =
        glm::vec3(material.base_color) *
        scene.material_store().mean_color(index, base_color_map).value_or(unknown);
    // An emissive map mostly lights a small part of its surface.
    const bool is_even = scene.material_store().mean_color(index, emissive_map) == glm::vec3(1);
    const Paint paint{glm::clamp(color, 0.0F, 1.0F), is_even ? material.emissive : glm::vec3(0)};
    paints.insert(paints.end(), {paint, {paint.albedo * unknown, paint.emission}});
  }
  return paints;
}

uint32_t pack_light(const glm::vec3& light) {
  const float brightest = std::max({light.x, light.y, light.z});
  if (!(brightest > 1e-20F && brightest < 1e30F)) return 0;
  const uint32_t exponent = std::bit_cast<uint32_t>(brightest * 1.01F) >> 23;
  const glm::uvec3 steps =
      glm::round(glm::max(light, 0.0F) * (128 / std::bit_cast<float>(exponent << 23)));
  return exponent << 24 | steps.x | steps.y << 8 | steps.z << 16;
}

/// Averages a node with those that it is linked to, which hides the steps of the lattice.
glm::uvec4 pack_node(const LinkGrid& grid, size_t node, std::span<const glm::vec4> sky_views,
                     std::span<const Bounce> bounces) {
  glm::vec4 sky = sky_views[node];
  Bounce bounce = bounces[node];
  float count = 1;
  uint32_t reaches = 0;
  const glm::ivec3 strides = grid.lattice.strides();
  for (int link = 0; link < 6; ++link) {
    const Crossing crossing = grid.crossings[node][link];
    reaches |= crossing.reach() << (5 * link);
    const int place = static_cast<int>(node) / strides[link / 2] % grid.lattice.size[link / 2];
    if (crossing.bits != Crossing::none ||
        place == (link % 2 == 0 ? grid.lattice.size[link / 2] - 1 : 0))
      continue;
    const size_t other = link % 2 == 0 ? node + strides[link / 2] : node - strides[link / 2];
    sky += sky_views[other];
    bounce = {bounce.light + bounces[other].light, bounce.moment + bounces[other].moment};
    ++count;
  }
  return {glm::packSnorm4x8({glm::vec3(sky) / std::max(sky.w, 1e-9F), std::sqrt(sky.w / count)}),
          pack_light(bounce.light / count),
          glm::packSnorm4x8(bounce.moment / std::max(glm::dot(bounce.light, glm::vec4(1)), 1e-30F)),
          reaches};
}

}  // namespace

void AmbientVolume::update(const SceneMirror& scene, const Environment& environment,
                           const Options& options) try {
  const bool has_new_grid = update_grid(scene);
  if (!grid_) return nodes_.clear();
  DistantLight light = describe_distant_light(scene, environment, options);
  std::vector<Paint> paints = list_paints(scene);
  if (!has_new_grid && light == light_ && paints == paints_) return;
  paints_ = std::move(paints);
  light_ = std::move(light);
  const std::vector<Bounce> bounces = find_bounces(*grid_, sky_views_, light_, paints_);
  nodes_.resize(bounces.size());
  parallel_chunks(nodes_.size(), 4096, [&](size_t begin, size_t end) {
    for (size_t node = begin; node < end; ++node)
      nodes_[node] = pack_node(*grid_, node, sky_views_, bounces);
  });
  revision_ = next_revision();
} catch (...) {
  *this = {};
  throw;
}

/// Returns whether it has changed.
bool AmbientVolume::update_grid(const SceneMirror& scene) {
  const Revision surfaces = scene.revisions().of_surfaces();
  if (std::exchange(surfaces_, surfaces) == surfaces) return false;
  const std::vector<uint32_t> blockers = list_blockers(scene);
  const size_t fingerprint = fingerprint_of(scene, blockers);
  if (std::exchange(fingerprint_, fingerprint) == fingerprint) return false;
  grid_ = make_link_grid(scene, blockers);
  if (grid_) sky_views_ = find_sky_views(*grid_);
  return true;
}

}  // namespace diorama::render

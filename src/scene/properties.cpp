#include "scene/properties.hpp"

#include <algorithm>

#include <glm/gtc/quaternion.hpp>

#include "scene/deformation.hpp"

namespace diorama {
namespace {

template <class Value>
auto floats_of(Value& value) {
  using Float = std::conditional_t<std::is_const_v<Value>, const float, float>;
  constexpr size_t size = sizeof(Value);
  return std::span(reinterpret_cast<Float*>(&value), size / sizeof(float));
}

// Each of these is empty for a property that its row does not have.

auto light_field(auto& light, Property property) -> decltype(floats_of(light.range)) {
  switch (property) {
    case Property::light_color: return floats_of(light.color);
    case Property::intensity: return floats_of(light.intensity);
    case Property::range: return floats_of(light.range);
    case Property::inner_cone_angle: return floats_of(light.inner_cone_angle);
    case Property::outer_cone_angle: return floats_of(light.outer_cone_angle);
    default: return {};
  }
}

auto camera_field(auto& camera, Property property) -> decltype(floats_of(camera.near)) {
  switch (property) {
    case Property::vertical_angle: return floats_of(camera.vertical_angle);
    case Property::height: return floats_of(camera.height);
    case Property::aspect_ratio: return floats_of(camera.aspect_ratio);
    case Property::near: return floats_of(camera.near);
    case Property::far: return floats_of(camera.far);
    default: return {};
  }
}

auto material_field(auto& m, Property property) -> decltype(floats_of(m.ior)) {
  switch (property) {
    case Property::base_color: return floats_of(m.base_color);
    case Property::metallic: return floats_of(m.metallic);
    case Property::roughness: return floats_of(m.roughness);
    case Property::normal_scale: return floats_of(m.normal_scale);
    case Property::occlusion_strength: return floats_of(m.occlusion_strength);
    case Property::emissive: return floats_of(m.emissive);
    case Property::emissive_strength: return floats_of(m.emissive_strength);
    case Property::alpha_cutoff: return floats_of(m.alpha_cutoff);
    case Property::ior: return floats_of(m.ior);
    case Property::specular_strength: return floats_of(m.specular.strength);
    case Property::specular_color: return floats_of(m.specular.color);
    case Property::transmission: return floats_of(m.transmission.strength);
    case Property::thickness: return floats_of(m.volume.thickness);
    case Property::attenuation_distance: return floats_of(m.volume.attenuation_distance);
    case Property::attenuation_color: return floats_of(m.volume.attenuation_color);
    case Property::dispersion: return floats_of(m.volume.dispersion);
    case Property::diffuse_transmission: return floats_of(m.diffuse_transmission.strength);
    case Property::diffuse_transmission_color: return floats_of(m.diffuse_transmission.color);
    case Property::clearcoat: return floats_of(m.clearcoat.strength);
    case Property::clearcoat_roughness: return floats_of(m.clearcoat.roughness);
    case Property::clearcoat_normal_scale: return floats_of(m.clearcoat.normal_scale);
    case Property::sheen_color: return floats_of(m.sheen.color);
    case Property::sheen_roughness: return floats_of(m.sheen.roughness);
    case Property::iridescence: return floats_of(m.iridescence.strength);
    case Property::iridescence_ior: return floats_of(m.iridescence.ior);
    case Property::iridescence_thinnest: return floats_of(m.iridescence.thinnest);
    case Property::iridescence_thickest: return floats_of(m.iridescence.thickest);
    case Property::anisotropy: return floats_of(m.anisotropy.strength);
    case Property::anisotropy_rotation: return floats_of(m.anisotropy.rotation);
    default: return {};
  }
}

template <class Row>
auto field_of(Row& row, Property property, uint32_t part) {
  if constexpr (std::is_same_v<const Row, const Light>) {
    return light_field(row, property);
  } else if constexpr (std::is_same_v<const Row, const Camera>) {
    return camera_field(row, property);
  } else {
    auto field = material_field(row, property);
    uint32_t next = 0;
    for_each_map(row, [&](auto& map) {
      if (next++ != part) return;
      if (property == Property::map_offset) field = floats_of(map.transform.offset);
      if (property == Property::map_rotation) field = floats_of(map.transform.rotation);
      if (property == Property::map_scale) field = floats_of(map.transform.scale);
    });
    return field;
  }
}

auto& table_for(auto& scene, NodeId /*id*/) { return scene.nodes; }
auto& table_for(auto& scene, LightId /*id*/) { return scene.lights; }
auto& table_for(auto& scene, CameraId /*id*/) { return scene.cameras; }
auto& table_for(auto& scene, MaterialId /*id*/) { return scene.materials; }

void read_field(const Scene& scene, NodeId node, const Channel& channel, std::span<double> value) {
  const Transform& local = scene.nodes.local(node);
  const auto give = [&](const auto& numbers) {
    for (size_t i = 0; i < value.size(); ++i) value[i] = numbers[static_cast<int>(i)];
  };
  const glm::quat& q = local.rotation;
  if (channel.property == Property::translation) return give(local.translation);
  if (channel.property == Property::rotation) return give(glm::vec4(q.x, q.y, q.z, q.w));
  if (channel.property == Property::scale) return give(local.scale);
  if (channel.property == Property::visible) return give(glm::vec2(scene.nodes.visible(node)));
  const std::span<const float> weights = weights_of(scene, node);
  const size_t first = channel.property == Property::weight ? channel.part : 0;
  for (size_t i = 0; i < value.size(); ++i)
    value[i] = first + i < weights.size() ? weights[first + i] : 0;
}

template <class Row>
void read_field(const Scene& scene, Id<Row> id, const Channel& channel, std::span<double> value) {
  std::ranges::copy(field_of(table_for(scene, id)[id], channel.property, channel.part),
                    value.begin());
}

void write_weights(Scene& scene, NodeId node, size_t first, std::span<const double> value) {
  const std::span<const float> present = weights_of(scene, node);
  std::vector<float> weights(present.begin(), present.end());
  weights.resize(std::max(weights.size(), first + value.size()));
  std::ranges::copy(value, &weights[first]);
  if (!std::ranges::equal(weights, present)) scene.nodes.edit(node).weights = std::move(weights);
}

void write_field(Scene& scene, NodeId node, const Channel& channel, std::span<const double> value) {
  Transform local = scene.nodes.local(node);
  switch (channel.property) {
    case Property::translation: local.translation = {value[0], value[1], value[2]}; break;
    case Property::rotation:
      local.rotation = glm::quat(glm::dquat(value[3], value[0], value[1], value[2]));
      break;
    case Property::scale: local.scale = {value[0], value[1], value[2]}; break;
    case Property::weights: return write_weights(scene, node, 0, value);
    case Property::weight: return write_weights(scene, node, channel.part, value);
    default:
      if (scene.nodes.visible(node) != (value[0] != 0))
        scene.nodes.set_visible(node, value[0] != 0);
  }
  if (local != scene.nodes.local(node)) scene.nodes.set_local(node, local);
}

template <class Row>
void write_field(Scene& scene, Id<Row> id, const Channel& channel, std::span<const double> value) {
  Table<Row>& table = table_for(scene, id);
  const auto is_same = [](float a, double b) { return a == static_cast<float>(b); };
  if (std::ranges::equal(field_of(table[id], channel.property, channel.part), value, is_same))
    return;
  std::ranges::copy(value, field_of(table.edit(id), channel.property, channel.part).begin());
}

}  // namespace

size_t property_width(Property property) {
  if (property == Property::rotation) return 4;
  if (property <= Property::scale) return 3;
  if (property <= Property::visible) return property == Property::weights ? 0 : 1;
  static const std::tuple<Light, Camera, Material> rows;
  return std::apply([&](auto&... row) { return (field_of(row, property, 0).size() + ...); }, rows);
}

bool suits_target(const Channel& channel) {
  constexpr uint32_t most_weights = 1 << 16;
  return std::visit(
      [&]<class Row>(Id<Row> /*id*/) {
        if constexpr (std::is_same_v<Row, Node>) {
          return channel.property <= Property::visible && channel.part < most_weights;
        } else {
          static const Row row;
          return !field_of(row, channel.property, channel.part).empty();
        }
      },
      channel.target);
}

bool has_target(const Scene& scene, const Target& target) {
  return std::visit([&](auto id) { return table_for(scene, id).contains(id); }, target);
}

void read_property(const Scene& scene, const Channel& channel, std::span<double> value) {
  std::visit([&](auto id) { read_field(scene, id, channel, value); }, channel.target);
}

void write_property(Scene& scene, const Channel& channel, std::span<const double> value) {
  std::visit([&](auto id) { write_field(scene, id, channel, value); }, channel.target);
}

}  // namespace diorama

#pragma once

#include <concepts>

#include "diorama/scene.hpp"
#include "scene/clusters.hpp"

// The fields of each record of a .dio file, in order. Reading and writing both follow these
// lists. Fields may only ever be appended: a reader skips those it does not know, and gives those
// that a record lacks their defaults.

namespace diorama::baked {

template <class T, class Record>
concept Is = std::same_as<std::remove_const_t<T>, Record>;

/// A node with its place in the hierarchy. Parents come before their children.
struct NodeRecord {
  uint32_t parent = 0;  ///< One more than its position, or 0 for none.
  bool visible = true;
  Transform local;
  Node node;
};

void fields(auto& archive, Is<NodeRecord> auto& r) {
  archive(r.parent, r.visible, r.local.translation, r.local.rotation, r.local.scale, r.local.shear,
          r.node.name, r.node.mesh, r.node.light, r.node.camera, r.node.is_instance,
          r.node.metadata);
}

void fields(auto& archive, Is<Image> auto& r) { archive(r.width, r.height, r.format, r.pixels); }

void fields(auto& archive, Is<Texture> auto& r) { archive(r.name, r.file, r.levels, r.metadata); }

void fields(auto& archive, Is<TextureMap> auto& r) {
  archive(r.texture, r.sampler.magnify, r.sampler.minify, r.sampler.mips, r.sampler.wrap_u,
          r.sampler.wrap_v, r.uv_set, r.transform.offset, r.transform.rotation, r.transform.scale);
}

void fields(auto& archive, Is<Material::Specular> auto& r) {
  archive(r.strength, r.color, r.strength_map, r.color_map);
}

void fields(auto& archive, Is<Material::Transmission> auto& r) {
  archive(r.strength, r.strength_map);
}

void fields(auto& archive, Is<Material::Volume> auto& r) {
  archive(r.thickness, r.attenuation_distance, r.attenuation_color, r.dispersion, r.thickness_map);
}

void fields(auto& archive, Is<Material::DiffuseTransmission> auto& r) {
  archive(r.strength, r.color, r.strength_map, r.color_map);
}

void fields(auto& archive, Is<Material::Clearcoat> auto& r) {
  archive(r.strength, r.roughness, r.normal_scale, r.strength_map, r.roughness_map, r.normal_map);
}

void fields(auto& archive, Is<Material::Sheen> auto& r) {
  archive(r.color, r.roughness, r.color_map, r.roughness_map);
}

void fields(auto& archive, Is<Material::Iridescence> auto& r) {
  archive(r.strength, r.ior, r.thinnest, r.thickest, r.strength_map, r.thickness_map);
}

void fields(auto& archive, Is<Material::Anisotropy> auto& r) {
  archive(r.strength, r.rotation, r.map);
}

void fields(auto& archive, Is<Material::SpecularGlossiness> auto& r) {
  archive(r.enabled, r.specular, r.glossiness, r.map);
}

void fields(auto& archive, Is<Material> auto& r) {
  archive(r.name, r.base_color, r.metallic, r.roughness, r.normal_scale, r.occlusion_strength,
          r.emissive, r.emissive_strength, r.alpha_mode, r.alpha_cutoff, r.double_sided, r.unlit,
          r.base_color_map, r.metallic_roughness_map, r.normal_map, r.occlusion_map, r.emissive_map,
          r.metadata, r.ior, r.specular, r.transmission, r.volume, r.diffuse_transmission,
          r.clearcoat, r.sheen, r.iridescence, r.anisotropy, r.specular_glossiness, r.casts_shadows,
          r.receives_shadows, r.missing_textures);
}

void fields(auto& archive, Is<VariantMaterial> auto& r) { archive(r.variant, r.material); }

void fields(auto& archive, Is<JointBinding> auto& r) { archive(r.joints, r.weights); }

void fields(auto& archive, Is<MorphTarget> auto& r) {
  archive(r.positions, r.normals, r.tangents, r.colors);
}

void fields(auto& archive, Is<Splats> auto& r) {
  archive(r.scales, r.rotations, r.colors, r.harmonics, r.is_linear, r.is_antialiased);
}

void fields(auto& archive, Is<Primitive> auto& r) {
  archive(r.topology, r.positions, r.normals, r.tangents, r.uvs[0], r.uvs[1], r.colors, r.indices,
          r.material, r.variants, r.metadata);
  const Clusters* attached = attached_clusters(r);
  Clusters clusters = attached != nullptr ? *attached : Clusters();
  archive(clusters.list, clusters.vertices, clusters.corners, r.bindings, r.targets, r.splats);
  if constexpr (!std::is_const_v<std::remove_reference_t<decltype(r)>>) {
    attach_clusters(r, std::move(clusters));
  }
}

void fields(auto& archive, Is<Mesh> auto& r) {
  archive(r.name, r.primitives, r.metadata, r.weights);
}

void fields(auto& archive, Is<Light> auto& r) {
  archive(r.name, r.type, r.color, r.intensity, r.range, r.inner_cone_angle, r.outer_cone_angle,
          r.metadata);
}

void fields(auto& archive, Is<Camera> auto& r) {
  archive(r.name, r.projection, r.vertical_angle, r.height, r.aspect_ratio, r.near, r.far,
          r.metadata);
}

void fields(auto& archive, Is<Skin> auto& r) {
  archive(r.name, r.joints, r.inverse_binds, r.metadata);
}

/// What few nodes have. It follows the skins, which follow the nodes.
struct PoseRecord {
  NodeId node;
  SkinId skin;
  std::vector<float> weights;
};

void fields(auto& archive, Is<PoseRecord> auto& r) { archive(r.node, r.skin, r.weights); }

void fields(auto& archive, Is<Channel> auto& r) {
  archive(r.target, r.property, r.part, r.interpolation, r.times, r.values);
}

void fields(auto& archive, Is<Clip> auto& r) { archive(r.name, r.channels, r.metadata); }

void fields(auto& archive, Is<Flipbook> auto& r) {
  archive(r.name, r.pages, r.grid, r.frame_count, r.frame_rate, r.loops);
}

void fields(auto& archive, Is<Sprite> auto& r) {
  archive(r.flipbook, r.node, r.position, r.size, r.color, r.start, r.lifetime, r.fade_in,
          r.fade_out);
}

/// The table that holds the rows which `id` names.
template <class Row>
const auto& table_of(const Scene& scene, Id<Row> /*id*/) {
  if constexpr (std::is_same_v<Row, Node>) {
    return scene.nodes;
  } else {
    return std::get<const Table<Row>&>(std::tie(scene.textures, scene.materials, scene.meshes,
                                                scene.lights, scene.cameras, scene.skins,
                                                scene.flipbooks));
  }
}

/// All but the tables. The paths of the author's files stay out of a file that may be shared.
void fields(auto& archive, Is<Scene> auto& r) {
  archive(r.name, r.variants, r.metadata, r.asset_metadata, r.file_metadata, r.source.generator,
          r.source.copyright, r.source.extensions, r.source.left_out, r.time);
}

/// The first and last values of each enum that a record holds.
constexpr auto range_of(AlphaMode /*any*/) {
  return std::pair(AlphaMode::opaque, AlphaMode::blend);
}
constexpr auto range_of(Filter /*any*/) { return std::pair(Filter::nearest, Filter::linear); }
constexpr auto range_of(Interpolation /*any*/) {
  return std::pair(Interpolation::step, Interpolation::cubic_spline);
}
constexpr auto range_of(Property /*any*/) {
  return std::pair(Property::translation, Property::map_scale);
}
constexpr auto range_of(LightType /*any*/) {
  return std::pair(LightType::directional, LightType::spot);
}
constexpr auto range_of(MipFilter /*any*/) { return std::pair(MipFilter::none, MipFilter::linear); }
constexpr auto range_of(PixelFormat /*any*/) {
  return std::pair(PixelFormat::rgba8, PixelFormat::bc7);
}
constexpr auto range_of(Projection /*any*/) {
  return std::pair(Projection::perspective, Projection::orthographic);
}
constexpr auto range_of(Topology /*any*/) {
  return std::pair(Topology::points, Topology::triangles);
}
constexpr auto range_of(Wrap /*any*/) { return std::pair(Wrap::repeat, Wrap::clamp_to_edge); }

}  // namespace diorama::baked

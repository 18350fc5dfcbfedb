#pragma once

#include "native/simd/interpolation.hpp"
#include "native/simd/sampling.hpp"

HWY_BEFORE_NAMESPACE();
namespace diorama::render::native::HWY_NAMESPACE {

#define HAS(any_of_features) ((features & (any_of_features)) != 0)
#define HAS_MAP(map) ((maps >> (map) & 1) != 0)
#define MATERIAL (*material)

/// Evaluates one material at a group of samples. It gives material.h what a fragment shader would.
struct MaterialShader : InView {
  HWY_INLINE MaterialShader(const DrawnView& drawn, const MaterialRun& run, int samples)
      : InView{drawn.view.data},
        features(run.style->state.features),
        maps(run.style->state.maps),
        material(&drawn.materials[run.material]),
        textures(drawn.textures),
        is_multisampled(samples > 1) {}

  /// For what needs no material.
  HWY_INLINE explicit MaterialShader(const ViewData& data) : InView{data} {}

  /// Interpolates what the base colour needs.
  HWY_INLINE void load_color(const Interpolation& at) {
    pixel = at.pixel;
    centroid = is_multisampled ? at.centroid_weights() : at.weights;
    if (HAS(feature_uvs)) first_set = load_uvs(at, offsetof(TriangleRecord, uvs));
    if (HAS(feature_second_uvs)) second_set = load_uvs(at, offsetof(TriangleRecord, second_uvs));
    uvs = {first_set.uv.x, first_set.uv.y, second_set.uv.x, second_set.uv.y};
    if (HAS(feature_vertex_colors))
      vertex_color = at.blend_rows(offsetof(TriangleRecord, colors), centroid);
  }

  /// And then the rest.
  HWY_INLINE void load_frame(const Interpolation& at) {
    view_distance = at.distance();
    world_position = point_at(pixel, view_distance);
    constexpr size_t normals = offsetof(TriangleRecord, normals);
    const std::array rows{at.row(normals, 0), at.row(normals, 1), at.row(normals, 2)};
    world_normal = Interpolation::blend(Vec3(rows[0]), Vec3(rows[1]), Vec3(rows[2]), centroid);
    record_facts = {rows[0].w, rows[1].w, rows[2].w};
    if (HAS(feature_tangents))
      world_tangent = at.blend_rows(offsetof(TriangleRecord, tangents), at.weights);
  }

  HWY_INLINE TexturePoint load_uvs(const Interpolation& at, size_t offset) const {
    const Vec4 two = at.row(offset, 0);
    const Vec2 to_second = Vec2(two.z, two.w) - Vec2(two);
    const Vec2 to_third = Vec2(at.row(offset, 1)) - Vec2(two);
    const auto along = [&](const Vec2& by) __attribute__((always_inline)) {
      return to_second * by.x + to_third * by.y;
    };
    TexturePoint point{Vec2(two) + along(at.weights), along(at.slope(0)), along(at.slope(1))};
    if (!is_multisampled || !in_any_lane(at.is_partial())) return point;
    const Vec2 covered = Vec2(two) + along(centroid);
    const Float share = share_of_footprint(covered, point.by_x, point.by_y, at.is_partial());
    return {select(share < 1, covered, point.uv), point.by_x * share, point.by_y * share};
  }

  HWY_INLINE static Uint node_at(const Interpolation& at) {
    return floatBitsToUint(at.row(offsetof(TriangleRecord, uvs), 1).z);
  }

  HWY_INLINE Channels channels_of(uint map) const {
    switch (map) {
      case base_color_map: return base_channels;
      case metallic_roughness_map: return Channels::green_and_blue;
      case specular_map:
      case diffuse_transmission_map:
      case sheen_roughness_map: return Channels::alpha;
      case specular_glossiness_map: return Channels::all;
      default: return Channels::color;
    }
  }

  HWY_NOINLINE Vec4 read_map(uint map, uint entry, Vec2 uv) const {
    const MapData& data = material->maps[map];
    const TexturePoint& set = data.uv_set == 0 ? first_set : second_set;
    TexturePoint point{uv, set.by_x, set.by_y};
    if (HAS(feature_mapped_uvs)) {
      const glm::vec2 u = data.u_from_uv;
      const glm::vec2 v = data.v_from_uv;
      point.by_x = {dot(set.by_x, u), dot(set.by_x, v)};
      point.by_y = {dot(set.by_y, u), dot(set.by_y, v)};
    }
    return sample_texture((*textures)[entry], point, channels_of(map));
  }

  HWY_INLINE Vec3 face_normal() const { return world_normal; }
  HWY_INLINE Bool is_front_face() const { return record_facts.x > 0; }
  HWY_INLINE Float object_scale() const { return record_facts.y; }
  HWY_INLINE Float detail_error() const { return record_facts.z; }

#include "shading/brdf.h"
#include "shading/material.h"
#include "shading/passing.h"

  uint32_t features = 0;
  uint32_t maps = 0;
  const MaterialData* material = nullptr;
  const HostTextures* textures = nullptr;
  bool is_multisampled = false;
  Channels base_channels = HAS(feature_blended) ? Channels::all : Channels::color;

  Vec2 pixel{0};
  Vec2 centroid{0};
  TexturePoint first_set{Vec2(0), Vec2(0), Vec2(0)};
  TexturePoint second_set{Vec2(0), Vec2(0), Vec2(0)};
  Vec4 uvs{0};
  Vec4 vertex_color{0};
  Float view_distance = 0;
  Vec3 world_position{0};
  Vec3 world_normal{0};
  Vec4 world_tangent{0};
  Vec3 record_facts{0};
};

}  // namespace diorama::render::native::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#include "native/simd/hits.hpp"

HWY_BEFORE_NAMESPACE();
namespace diorama::render::native::HWY_NAMESPACE {
namespace {

/// The corners of the triangle in each lane.
class HitCorners {
 public:
  HWY_INLINE explicit HitCorners(const HitLanes& hits) : hits_(hits) {
    for (size_t lane = 0; lane < lane_count; ++lane)
      vertices_[lane] = hits[lane]->object->mesh->corners[hits[lane]->triangle];
    const Vec4 own = load_rows([&](size_t lane) __attribute__((always_inline)) {
      return load_row(&hits[lane]->triangle);
    });
    weights = {1 - own.y - own.z, own.y, own.z};
  }

  /// `attribute_of` takes a `GeometryView`. Its values have `Size` numbers.
  template <int Size, class AttributeOf>
  HWY_INLINE std::array<Vec4, 3> load(const AttributeOf& attribute_of) const {
    std::array<Vec4, 3> values;
    HWY_UNROLL(3) for (int corner = 0; corner < 3; ++corner) {
      const Vec4 loaded = load_rows([&](size_t lane) __attribute__((always_inline)) {
        const float* numbers =
            std::invoke(attribute_of, *hits_[lane]->object->geometry)[vertices_[lane][corner]];
        return load_pairs(numbers, numbers + (Size - 2));
      });
      values[corner] = Size == 3 ? Vec4(loaded.x, loaded.y, loaded.w, 0) : loaded;
    }
    return values;
  }

  HWY_INLINE std::array<Vec4, 3> load_uvs(size_t set) const {
    return load<2>(
        [set](const GeometryView& geometry) -> const Attribute& { return geometry.uvs[set]; });
  }

  HWY_INLINE Vec4 blend(const std::array<Vec4, 3>& values) const {
    return values[0] * weights.x + values[1] * weights.y + values[2] * weights.z;
  }

  Vec3 weights;

 private:
  const HitLanes& hits_;
  std::array<glm::uvec3, lane_count> vertices_;
};

/// `width_of` takes a triangle's two edges in a set of UVs.
template <class WidthOf>
HWY_INLINE void load_color(MaterialShader& shader, const PathJob& job, const HitLanes& hits,
                           const HitCorners& corners, const WidthOf& width_of) {
  const auto [features, maps, material] = job.scene.materials()[hits[0]->object->material];
  shader.features = features;
  shader.maps = maps;
  shader.material = &job.lighting.plan.scene.materials()[material];
  shader.textures = &job.textures;
  shader.base_channels = HAS(feature_masked | feature_blended) ? Channels::all : Channels::color;
  const auto load_set = [&](size_t set) __attribute__((always_inline)) {
    const std::array<Vec4, 3> uvs = corners.load_uvs(set);
    // Equal steps take one probe, whatever the other lanes hold.
    const Vec2 step(width_of(Vec2(uvs[1] - uvs[0]), Vec2(uvs[2] - uvs[0])) * 0.70710678F);
    return TexturePoint{Vec2(corners.blend(uvs)), step, step};
  };
  if (HAS(feature_uvs)) shader.first_set = load_set(0);
  if (HAS(feature_second_uvs)) shader.second_set = load_set(1);
  shader.uvs = {shader.first_set.uv.x, shader.first_set.uv.y, shader.second_set.uv.x,
                shader.second_set.uv.y};
  if (HAS(feature_vertex_colors))
    shader.vertex_color = clamp(corners.blend(corners.load<4>(&GeometryView::colors)), 0, 1);
}

HWY_INLINE void load_frame(MaterialShader& shader, const HitCorners& corners, const Mat3& linear) {
  std::array<Vec4, 3> values = corners.load<3>(&GeometryView::normals);
  for (Vec4& normal : values) normal = {turn_normal(linear, Vec3(normal)), 0};
  shader.world_normal = Vec3(corners.blend(values));
  if ((shader.features & feature_tangents) == 0) return;
  values = corners.load<4>(&GeometryView::tangents);
  for (Vec4& tangent : values) tangent = turn_tangent(linear, tangent);
  shader.world_tangent = corners.blend(values);
}

}  // namespace

HWY_NOINLINE HWY_FLATTEN Face load_hits(MaterialShader& shader, const PathJob& job,
                                        const HitLanes& hits, Float width) {
  const HitCorners corners(hits);
  const auto of_object = [&](size_t offset) __attribute__((always_inline)) {
    return Vec3(load_rows([&](size_t lane) __attribute__((always_inline)) {
      return load_row(reinterpret_cast<const std::byte*>(hits[lane]->object->data) + offset);
    }));
  };
  const Mat3 linear(of_object(0), of_object(sizeof(glm::vec3)), of_object(2 * sizeof(glm::vec3)));
  const Vec3 translation =
      (of_object(offsetof(ObjectData, translation_high)) - shader.view.origin_high) +
      (of_object(offsetof(ObjectData, translation_low)) - shader.view.origin_low);
  const Vec3 origin(load_rows([&](size_t lane) __attribute__((always_inline)) {
    return load_row(&hits[lane]->object->geometry->origin);
  }));
  const std::array<Vec4, 3> points = corners.load<3>(&GeometryView::positions);
  const auto placed = [&](size_t corner) __attribute__((always_inline)) {
    return linear * (Vec3(points[corner]) - origin);
  };
  std::array<float, lane_count> sides;
  std::array<float, lane_count> chances;
  for (size_t lane = 0; lane < lane_count; ++lane) {
    sides[lane] = hits[lane]->is_front ? 1 : -1;
    chances[lane] = RayScene::chance_of(*hits[lane]);
  }
  const Float side = Float::load(sides.data());
  Face face = make_face(linear, {placed(0), placed(1), placed(2)}, translation, corners.weights,
                        side > 0, job.scene.camera());
  face.chance = Float::load(chances.data());

  load_color(shader, job, hits, corners,
             [&](const Vec2& first, const Vec2& second) __attribute__((always_inline)) {
               return width_in_uvs(face, width, first, second);
             });
  shader.world_position = face.position;
  shader.world_normal = face.normal;
  shader.record_facts = {
      side, (length(linear[0]) + length(linear[1]) + length(linear[2])) * (1.0F / 3), 0};
  if ((shader.features & (feature_unlit | feature_flat_normals)) == 0)
    load_frame(shader, corners, without_scale(linear));
  return face;
}

HWY_NOINLINE HWY_FLATTEN glm::vec3 share_passing(const PathJob& job, const RayHit& hit,
                                                 bool passes_glass, bool passes_any_glass) {
  MaterialShader shader(job.lighting.plan.view.data);
  HitLanes hits;
  hits.fill(&hit);
  load_color(shader, job, hits, HitCorners(hits),
             [](const Vec2& /*first*/, const Vec2& /*second*/)
                 __attribute__((always_inline)) { return Float(0); });
  const glm::mat3& linear = hit.object->data->linear;
  shader.record_facts.y =
      (glm::length(linear[0]) + glm::length(linear[1]) + glm::length(linear[2])) / 3;
  const Vec3 passing = shader.passing_share(passes_glass, passes_any_glass);
  return {hn::GetLane(passing.x.v), hn::GetLane(passing.y.v), hn::GetLane(passing.z.v)};
}

}  // namespace diorama::render::native::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

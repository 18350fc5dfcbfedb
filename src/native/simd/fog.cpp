#include "native/simd/entry_points.hpp"
#include "native/simd/lit_shader.hpp"

HWY_BEFORE_NAMESPACE();
namespace diorama::render::native::HWY_NAMESPACE {
namespace {

/// Works through a group of columns of froxels, away from the camera.
class FogColumns {
 public:
  FogColumns(const FogJob& job, uint32_t x, uint32_t y)
      : job_(job),
        plan_(job.lighting.plan),
        shader_(LitShader::in_view(plan_.view, job.lighting)),
        pixels_each_(glm::vec2(plan_.view.size()) / glm::vec2(job.fog.columns)),
        middle_(pixels_in_row(x, y) * pixels_each_),
        pace_(length(shader_.ray_through(middle_))),
        way_(shader_.ray_through(middle_) / pace_),
        ambient_(scatter_ambient(plan_.options.fog.anisotropy, Vec3(shader_.irradiance_on(way_)),
                                 Vec3(shader_.irradiance_on(-way_)))) {}

  /// What fog in the slice would scatter towards the camera.
  Vec3 light(uint32_t slice) {
    Vec3 sum = ambient_;
    const Float thickness = start_of(slice + 1.0F) - start_of(slice);
    for (uint32_t i = 0; i < samples_per_froxel && !plan_.light.grid.lights.empty(); ++i) {
      const Vec3 offset = place_in_froxel(plan_.sample.number, i);
      const Vec2 pixel = middle_ + (Vec2(offset) - 0.5F) * pixels_each_;
      sum += lamps_at(pixel, shader_.point_at(pixel, start_of(offset.z + slice)), thickness) *
             (1.0F / samples_per_froxel);
    }
    if (job_.earlier != nullptr)
      sum = with_earlier(sum, shader_.point_at(middle_, start_of(slice + 0.5F)));
    return storable(sum);
  }

  /// Its optical depth in w, and that times its colour.
  Vec4 density(uint32_t slice) {
    const FogPlan& fog = job_.fog;
    const Vec3 start = shader_.point_at(middle_, start_of(slice));
    const Float span = span_of_slice(fog.slices, slice, pace_);
    Vec4 sum = Vec4(fog.everywhere.color, 1) * height_fog(fog.everywhere, start, way_, span);
    for (const FogVolumeData& volume : fog.volumes)
      sum += Vec4(volume.color, 1) * volume_fog(volume, start, way_, span);
    return sum;
  }

 private:
  Float start_of(Float slice) const { return slice_start(job_.fog.slices, slice); }

  Vec3 lamps_at(const Vec2& pixel, const Vec3& position, Float thickness) {
    Vec3 sum(0);
    shader_.for_each_light(pixel, position, [&](const LightData& light, Bool lanes) {
      Vec3 to_light(0);
      Vec3 irradiance = shader_.incident_light(light, position, to_light);
      const Bool is_lit = lanes && max_of(abs(irradiance)) > 0;
      if (!in_any_lane(is_lit)) return;
      if (light.position.w != 0)
        irradiance *= lamp_in_froxel(Vec3(light.position) - position, thickness);
      irradiance *= fog_phase(plan_.options.fog.anisotropy, dot(to_light, way_)) *
                    shader_.unshadowed(light, position, to_light, is_lit);
      sum += select(is_lit, irradiance, Vec3(0));
    });
    return sum;
  }

  Vec3 with_earlier(const Vec3& light, const Vec3& center) const {
    const Reprojection earlier = reproject(plan_.view, job_.earlier->view);
    const Vec4 clip = earlier.clip_from_world * Vec4(center, 1);
    const Float layer =
        slice_at(job_.earlier->slices, dot(Vec4(center, 1), earlier.distance_from_world)) - 0.5F;
    const Vec3 before(sample_volume(job_.earlier->light, Vec2(clip) / clip.w * 0.5F + 0.5F, layer));
    return select(max(abs(clip.x), abs(clip.y)) < clip.w,
                  mix(before, light, Float(plan_.fog_weight())), light);
  }

  const FogJob& job_;
  const Plan& plan_;
  LitShader shader_;
  glm::vec2 pixels_each_;
  Vec2 middle_;
  Float pace_;
  Vec3 way_;
  Vec3 ambient_;
};

}  // namespace

void light_fog(const FogJob& job, uint32_t y) {
  const glm::uvec2 size = job.fog.columns;
  for (uint32_t x = 0; x < size.x; x += lane_count) {
    const auto write = [&](Volume& volume, uint32_t layer, const Vec4& value) {
      SpilledRows(value).store(volume.texels.row(size_t{layer} * size.y + y) + x,
                               lanes_before(x, size.x));
    };
    FogColumns columns(job, x, y);
    FogColumn column{Vec3(0), 0, 0};
    for (uint32_t slice = 0; slice < fog_slice_count; ++slice) {
      const Vec3 light = columns.light(slice);
      const Vec4 sums = extend_column(column, columns.density(slice), light);
      write(job.light, slice, {light, 0});
      if (slice == 0) write(job.sums, 0, {Vec3(sums), 0});
      write(job.sums, slice + 1, sums);
    }
  }
}

}  // namespace diorama::render::native::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

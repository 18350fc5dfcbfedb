#include "native/simd/path_shader.hpp"

HWY_BEFORE_NAMESPACE();
namespace diorama::render::native::HWY_NAMESPACE {
namespace {

HWY_INLINE void take_lanes(PathShader::LightSample& aimed, const PathShader::LightSample& other,
                           Bool lanes) {
  aimed = {select(lanes, other.direction, aimed.direction),
           select(lanes, other.distance, aimed.distance), select(lanes, other.light, aimed.light),
           select(lanes, other.density, aimed.density)};
}

}  // namespace

PathShader::PathShader(const PathJob& path_job)
    : LitShader(in_view(path_job.lighting.plan.view, path_job.lighting)),
      sequence_index(0U),
      sequence_seed(0U),
      job(path_job),
      settings(plan.path_settings()),
      kinds_of_light(plan.kinds_of_light(job.scene.has_emitters())),
      rays{job.scene.camera(), static_cast<uint>(plan.light.all.size()),
           std::tan(glm::radians(plan.options.shadows.light_angle))} {}

HWY_NOINLINE Vec3 PathShader::find_transmittance(const Ray& ray, Bool passes_fronts,
                                                 bool passes_any_glass) const {
  const SpilledRows origins({ray.origin, ray.far});
  const SpilledRows directions({ray.direction, 0});
  std::array<glm::vec4, lane_count> shares;
  shares.fill(glm::vec4(1));
  for (uint32_t left = (first_lanes(used_lanes) && ray.far > 0).bits(); left != 0;
       left &= left - 1) {
    const int lane = std::countr_zero(left);
    glm::vec3 passing(1);
    const auto stops = [&](const RayHit& hit) {
      passing *= share_passing(job, hit, true, passes_any_glass);
      return passing == glm::vec3(0);
    };
    const Culled culled = (passes_fronts.bits() >> lane & 1) != 0 ? Culled::fronts : Culled::none;
    std::array<glm::vec4, 2> rows;
    store_row(origins[lane], rows.data());
    store_row(directions[lane], &rows[1]);
    const bool is_blocked = job.scene.is_blocked({rows[0], rows[0].w, rows[1]}, culled, stops);
    shares[lane] = glm::vec4(is_blocked ? glm::vec3(0) : passing, 0);
  }
  return Vec3(load_rows(std::as_const(shares).data()));
}

HWY_NOINLINE PathShader::LightSample PathShader::sample_emitters(const Vec3& position,
                                                                 const Vec2& random) const {
  std::array<RayHit, lane_count> picked;
  std::array<uint32_t, lane_count> materials;
  Spilled choices(random.x);
  for (size_t lane = 0; lane < lane_count; ++lane) {
    picked[lane] = job.scene.pick_emitter(choices.values[lane]);
    materials[lane] = picked[lane].object->material;
  }
  PathShader emitter = *this;
  const Vec2 weights = emitter.point_in_triangle({Float::load(choices.values.data()), random.y});
  const Spilled second(weights.x);
  const Spilled third(weights.y);
  for (size_t lane = 0; lane < lane_count; ++lane)
    picked[lane].weights = {second[lane], third[lane]};

  LightSample aimed = emitter.no_light();
  for_each_distinct(
      Uint::load(materials.data()), first_lanes(used_lanes), [&](uint32_t number, Bool lanes) {
        HitLanes hits;
        for (size_t lane = 0; lane < lane_count; ++lane)
          hits[lane] = &picked[materials[lane] == number ? lane : std::countr_zero(lanes.bits())];
        take_lanes(aimed, emitter.aim_at_emitter(load_hits(emitter, job, hits, 0), position),
                   lanes);
      });
  return aimed;
}

HWY_NOINLINE PathShader::LightSample PathShader::sample_punctual_lights(const Vec3& position,
                                                                        const Vec3& normal,
                                                                        Float back_share,
                                                                        const Vec2& choice,
                                                                        const Vec2& random) {
  LightSample aimed = no_light();
  for_each_distinct(
      Uint(choice.y * light_stride()), first_lanes(used_lanes), [&](uint32_t first, Bool lanes) {
        take_lanes(aimed,
                   pick_punctual_light(first, position, normal, back_share, choice.x, random),
                   lanes);
      });
  return aimed;
}

}  // namespace diorama::render::native::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

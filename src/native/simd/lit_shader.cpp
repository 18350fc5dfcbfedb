#include "native/simd/lit_shader.hpp"

HWY_BEFORE_NAMESPACE();
namespace diorama::render::native::HWY_NAMESPACE {

LitShader LitShader::in_view(const PlacedView& view, const Lighting& light) {
  return {MaterialShader(view.data), light};
}

Vec4 LitShader::read_backdrop(const Vec2& uv, Float level) const {
  const Float within = clamp(level, 0, backdrop.size() - 1);
  Vec4 sum(0);
  for (size_t i = 0; i < backdrop.size(); ++i) {
    const Float weight = 1 - abs(within - i);
    if (in_any_lane(weight > 0)) sum += sample_light(backdrop[i], uv) * max(weight, 0);
  }
  return sum;
}

HWY_NOINLINE Vec3 LitShader::panorama_light(const Vec2& place) const {
  const Plane<HalfTexel>& panorama = sources.environment.panorama;
  const glm::vec2 size = panorama.size() - 1U;
  Vec2 texel = place * size - 0.5F;
  texel.x += select(texel.x < 0, size.x, 0.0F);
  return Vec3(sample_halves(panorama, texel)) *
         (lighting.panorama_intensity * sources.environment.panorama_scale);
}

HWY_NOINLINE Vec4 LitShader::fog_at(const Vec2& place, Float distance) const {
  if (sources.fog == nullptr) return {0, 0, 0, 1};
  return fog_of_sum(sample_volume(*sources.fog, place / Vec2(view.resolution),
                                  layer_of_sums(lighting.fog, distance)));
}

Uint LitShader::cell_at(const Vec2& place, const Vec3& position) const {
  const LightGridShape& grid = lighting.grid;
  const Float slice = grid.slice_scale * log2(max(dot(Vec4(position, 1), grid.depth_plane), 1));
  const Vec2 tile = min(max(floor(place), 0), lighting.last_pixel) * grid.tiles_per_pixel;
  return (Uint(tile.y) * grid.columns + Uint(tile.x)) * light_slice_count +
         Uint(clamp(slice, 0, light_slice_count - 1));
}

Uint LitShader::choose_shadow_map(const LightData& light, const Vec3& position) {
  if (light.position.w != 0) return light.shadow_count > 1 ? choose_cube_face(light, position) : 0U;
  return choose_cascade(
      std::span(sources.shadows.maps).subspan(light.first_shadow, light.shadow_count), position);
}

HWY_NOINLINE HWY_FLATTEN Float LitShader::unshadowed(const LightData& light, const Vec3& position,
                                                     const Vec3& normal, Bool wanted) {
  Float lit = 1;
  if (light.shadow_count == 0) return lit;
  for_each_distinct(choose_shadow_map(light, position), wanted, [&](uint32_t map, Bool lanes) {
    lit = select(
        lanes,
        unshadowed_in(sources.shadows.maps[light.first_shadow + map], light, position, normal),
        lit);
  });
  return lit;
}

HWY_NOINLINE HWY_FLATTEN Occlusion LitShader::occlusion_at(const Vec2& place, Float distance,
                                                           Float& confidence) {
  const glm::ivec2 size = sources.occlusion->size();
  const glm::vec2 scale = glm::vec2(size) / glm::vec2(view.resolution);
  const Vec2 within = min(max(place * scale - 0.5F, 0), glm::vec2(size - 1));
  const Int left = rounded(floor(within.x));
  const Int top = rounded(floor(within.y));
  OcclusionTexel texels[4];
  OcclusionTexel bounces[4];
  HWY_UNROLL(4) for (int i = 0; i < 4; ++i) {
    const Int index = min(top + (i >> 1), size.y - 1) * size.x + min(left + (i & 1), size.x - 1);
    const Uvec4 words(load_rows(sources.occlusion->row(0), Spilled(Uint(index))));
    texels[i] = {words.x, words.y};
    bounces[i] = {words.z, words.w};
  }
  return interpolate_occlusion(texels, bounces, fract(within), distance,
                               pixel_width(distance) * (1 / scale.y), confidence);
}

HWY_INLINE Occlusion LitShader::find_occlusion() {
  Float confidence = 0;
  Occlusion occlusion = occlusion_at(pixel, view_distance, confidence);
  // Other surfaces share in it where they lie on a solid one, as decals do.
  if (!DrawState{features}.is_solid()) occlusion = scaled(occlusion, saturate(2 * confidence));
  if (HAS(feature_receives_no_shadow)) occlusion.shadow = 0;
  return occlusion;
}

/// Interpolates those of the four texels around each sample that lie on its surface.
HWY_NOINLINE Vec4 LitShader::find_reflections() {
  const Vec2 place = (pixel + lighting.guide_shift) / lighting.pixels_per_guide - 0.5F;
  const Float width = pixel_width(view_distance) * lighting.pixels_per_guide.y;
  const Vec3 normal = unmapped_normal();
  const Vec4 nothing(0, 0, 0, 1);
  Vec4 mean = nothing;
  Float confidence = 0;
  for (const glm::vec2 side : {glm::vec2(0, 0), {1, 0}, {0, 1}, {1, 1}}) {
    const Vec2 texel = floor(place) + side;
    const Vec4 face = nearest_in(sources.reflections->faces, texel);
    const Vec2 nearness = 1.01F - abs(place - texel);
    const Vec3 offset =
        point_at((texel + 0.5F) * lighting.pixels_per_guide - lighting.guide_shift, face.w) -
        world_position;
    const Float weight =
        select(face.w == 0, 0,
               nearness.x * nearness.y * on_one_surface(offset, normal, Vec3(face), width));
    confidence += weight;
    mean =
        mix(mean, nearest_in(sources.reflections->light, texel), weight / max(confidence, 1e-30F));
  }
  return DrawState{features}.is_solid() ? mean : mix(nothing, mean, saturate(2 * confidence));
}

HWY_NOINLINE HWY_FLATTEN Vec3 LitShader::punctual_lights(const Surface& surface,
                                                         const Response& response) {
  const Vec3 normal = HAS_MAP(normal_map) ? unit(world_normal) : surface.normal;
  Vec3 sum(0);
  for_each_light(pixel, world_position, [&](const LightData& light, Bool lanes) {
    Vec3 to_light(0);
    Vec3 scattered = incident_light(light, surface.position, to_light);
    if (!in_any_lane(lanes && max_of(abs(scattered)) > 0)) return;
    scattered *= scatter_light(surface, response, to_light);
    if (light.shadow_count > 0 && !HAS(feature_receives_no_shadow))
      scattered *= unshadowed(light, surface.position, normal, lanes && max_of(scattered) > 0);
    sum += select(lanes, scattered, Vec3(0));
  });
  return sum;
}

HWY_NOINLINE Vec3 LitShader::debug_color(const Surface& surface, Float open) {
  switch (plan.options.debug.view) {
    case DebugView::normals: return surface.normal * 0.5F + 0.5F;
    case DebugView::roughness: return Vec3(surface.roughness);
    case DebugView::metallic: return Vec3(surface.metallic);
    case DebugView::occlusion: return Vec3(min(surface.occlusion, saturate(open)));
    case DebugView::detail: return detail_color(detail_error());
    case DebugView::lights: {
      Float count = 0;
      for_each_light(pixel, world_position, [&](const LightData& /*light*/, Bool lanes) {
        count += select(lanes, 1.0F, 0.0F);
      });
      return heat(count);
    }
    case DebugView::cascades:
      for (const LightData& light : plan.light.grid.lights) {
        if (light.position.w == 0 && light.shadow_count > 0)
          return heat(Float(Uint(1U) << choose_shadow_map(light, surface.position)));
      }
      return Vec3(0);
    default: return surface.base_color;
  }
}

HWY_INLINE Vec3 LitShader::scattered_light(const Surface& surface, const Response& response) {
  const bool is_occluded = sources.occlusion != nullptr;
  const Occlusion occlusion = is_occluded ? find_occlusion() : unoccluded();
  Gathered gathered = is_occluded ? gather_past(occlusion, surface, response)
                                  : gather_freely(surface, response.to_viewer);
  if (sources.reflections != nullptr)
    gathered = gather_signals(gathered, find_reflections(), {0, 0, 0, 1}, surface);
  Vec3 light = environment_light(response, gathered);
  if (HAS(feature_emissive)) light += find_emission() * response.below_coat;
  if (!plan.light.grid.lights.empty()) light += punctual_lights(surface, response);
  if (plan.options.debug.view != DebugView::off)
    light = debug_color(surface, 1 - occlusion.blocked.w);
  return storable(light);
}

HWY_NOINLINE HWY_FLATTEN LitShader::Shaded LitShader::shade(const Vec3& base_color) {
  if (HAS(feature_unlit)) {
    const DebugView debug = plan.options.debug.view;
    if (debug == DebugView::detail) return {detail_color(detail_error()), Vec3(0)};
    return {debug <= DebugView::base_color ? storable(base_color) : Vec3(0), Vec3(0)};
  }
  const Surface surface = find_surface(base_color);
  const Response response =
      with_far_side(surface, respond(surface, -normalize(ray_through(pixel))));
  return {scattered_light(surface, response),
          HAS(feature_transmission) ? seen_through(surface, response) : Vec3(0)};
}

HWY_NOINLINE Vec4 LitShader::shade_glass(const Vec3& base_color) {
  const Surface surface = find_surface(base_color);
  const Response response =
      with_far_side(surface, respond(surface, -normalize(ray_through(pixel))));
  const Vec3 light = scattered_light(surface, response);
  if (plan.options.debug.view != DebugView::off) return {light, 1};
  const Vec4 transmitted = find_transmitted(pixel, surface, response, plan.stand_in_background());
  const Vec3 own =
      surface_behind_fog(light, seen_through(surface, response), fog_at(pixel, view_distance));
  return {storable(own + Vec3(transmitted)), transmitted.w};
}

Float LitShader::ground_shade(const Vec2& place) {
  const Float distance = distance_to_level(place, plan.ground_above_camera());
  const Bool is_met = distance < endless;
  if (!in_any_lane(is_met)) return 0;
  const Vec3 position = point_at(place, distance);
  Float confidence = 0;
  GroundLight ground = light_ground(
      sources.occlusion != nullptr ? occlusion_at(place, distance, confidence) : unoccluded());
  for (const LightData& light : plan.light.grid.lights)
    add_lamp_on_ground(ground, light, position,
                       Vec3(unshadowed(light, position, {0, 1, 0}, is_met)));
  return select(is_met, shade_on(ground) * fog_at(place, distance).w, 0);
}

HWY_NOINLINE Vec4 LitShader::background_at(const Vec2& place) {
  Vec4 light(0);
  if (plan.options.background.mode == BackgroundMode::environment)
    light = {storable(panorama_light(panorama_place(ray_through(place)))), 1};
  if (sources.fog != nullptr) {
    const Vec4 fog = fog_at(place, endless);
    light = Vec4(Vec3(fog), 1 - fog.w) + light * fog.w;
  }
  if (plan.shades_ground()) light = mix(light, Vec4(0, 0, 0, 1), ground_shade(place));
  return light;
}

}  // namespace diorama::render::native::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

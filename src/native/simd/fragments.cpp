#include "native/simd/fragments.hpp"

#include "native/simd/entry_points.hpp"
#include "native/simd/material_shader.hpp"

HWY_BEFORE_NAMESPACE();
namespace diorama::render::native::HWY_NAMESPACE {
namespace {

/// A bit for each sample that is covered.
HWY_NOINLINE HWY_FLATTEN Uint alpha_coverage(MaterialShader& shader, const Interpolation& at,
                                             float cutoff, const DrawnView& drawn, bool is_smooth) {
  shader.load_color(at);
  const Float alpha = shader.find_base_color().w;
  // Clear or solid texels are too far from any usual cutoff for the ramp to reach them.
  const Bool is_partial = (alpha > 0 && alpha < 1) || abs(alpha - cutoff) < 0.375F;
  if (!is_smooth || !in_any_lane(is_partial)) return select(alpha >= cutoff, Uint(15U), Uint(0U));

  const Vec4 uvs = shader.uvs;
  const Vec2 step = at.step_in_quad();
  Float width = 0;
  for (int axis = 0; axis < 2; ++axis) {
    const Vec2 first = axis == 0 ? shader.first_set.by_x : shader.first_set.by_y;
    const Vec2 second = axis == 0 ? shader.second_set.by_x : shader.second_set.by_y;
    shader.uvs = uvs + Vec4(first.x, first.y, second.x, second.y) * step[axis];
    if ((shader.features & feature_vertex_colors) != 0) {
      shader.vertex_color = at.blend_rows(offsetof(TriangleRecord, colors),
                                          shader.centroid + at.slope(axis) * step[axis]);
    }
    width += abs(shader.find_base_color().w - alpha);
  }
  const float samples = shader.is_multisampled ? 4 : 1;
  const Uint count = covered_samples(alpha - cutoff, select(is_partial, width, 0), shader.pixel,
                                     drawn.dithers_masks, samples);
  return (Uint(1U) << count) - 1U;
}

}  // namespace

void test_alphas(const DrawnView& drawn, glm::ivec2 corner, int samples, bool is_smooth,
                 std::span<Fragment> fragments, float least_alpha) {
  Batch& batch = scratch<Batch>();
  batch.start(drawn, corner, Needs::alpha);
  batch_fragments(fragments, batch, [&](const MaterialRun& run, size_t first_fragment) {
    if (!run.style->state.has(feature_masked | (least_alpha > 0 ? feature_blended : 0))) return;
    MaterialShader shader(drawn, run, samples);
    shader.base_channels = Channels::alpha;
    const float cutoff =
        run.style->state.has(feature_masked) ? shader.material->alpha_cutoff : least_alpha;
    for (size_t first = 0; first < run.count; first += lane_count) {
      const SampleGroup group = batch.group(run, first);
      const Spilled covered(alpha_coverage(shader, {group, corner}, cutoff, drawn, is_smooth));
      for (size_t lane = 0; lane < group.count; ++lane)
        fragments[first_fragment + group.numbers[lane]].coverage &= covered[lane];
    }
  });
}

}  // namespace diorama::render::native::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#include "native/drawing/styles.hpp"

namespace diorama::render::native {
namespace {

bool serves(const Plan& plan, const DrawState& state, Purpose purpose) {
  switch (purpose) {
    case Purpose::picture: return plan.fills(state);
    case Purpose::solid_depth:
    case Purpose::solid_surfaces: return state.is_solid();
    case Purpose::shadow:
    case Purpose::shadow_of_both_sides: return state.casts_shadows();
    default: return true;
  }
}

DrawStyle style_of(const Plan& plan, DrawState state, Purpose purpose) {
  state.double_sided |= purpose == Purpose::shadow_of_both_sides;
  const bool is_shaded = purpose == Purpose::picture || purpose == Purpose::surface_data;
  const bool tests_alpha =
      state.has(feature_masked) || (purpose == Purpose::surface_data && state.has(feature_blended));
  return {.state = state,
          .is_drawn = serves(plan, state, purpose),
          .is_layer = purpose == Purpose::picture && plan.is_layer(state),
          .tests_alpha = tests_alpha,
          .needs_textures = state.has(feature_uvs) && (is_shaded || tests_alpha)};
}

}  // namespace

std::vector<DrawStyle> styles_for(const Plan& plan, Purpose purpose) {
  const std::span<const Bucket> buckets = plan.scene.objects().buckets();
  std::vector<DrawStyle> styles(2 * buckets.size());
  const bool has_edges =
      purpose == Purpose::picture && plan.options.wireframe.mode != WireframeMode::off;
  for (size_t i = 0; i < buckets.size(); ++i) {
    const DrawState& state = buckets[i].state;
    styles[i] = style_of(plan, state, purpose);
    if (!has_edges || !state.has_faces()) continue;
    DrawStyle& edges = styles[buckets.size() + i];
    edges = {.state = {feature_edges, 0, state.double_sided, state.mirrored}, .is_drawn = true};
    styles[i].edges = &edges;
  }
  // Masked surfaces follow opaque ones, whose depth hides them cheaply. Layers come last.
  std::vector<uint32_t> order = slots_below(styles.size());
  std::ranges::sort(order, {},
                    [&](uint32_t i) { return std::tuple(styles[i].is_layer, styles[i].state, i); });
  for (uint32_t rank = 0; rank < order.size(); ++rank) styles[order[rank]].rank = rank;
  return styles;
}

}  // namespace diorama::render::native

#include "native/simd/layers.hpp"

#include <numeric>

#include "native/simd/entry_points.hpp"
#include "native/simd/lit_shader.hpp"

HWY_BEFORE_NAMESPACE();
namespace diorama::render::native::HWY_NAMESPACE {
namespace {

template <int Samples>
HWY_NOINLINE HWY_FLATTEN void rasterize_layers(const ShadingJob& job, size_t tile,
                                               std::vector<Fragment>& fragments) {
  const float* depths = job.buffer.depths(tile);
  const Bool takes_all(job.lighting.plan.options.debug.view == DebugView::overdraw);
  for (Bins& bins : job.layers) {
    for (const uint32_t index : bins.list(tile)) {
      scan_triangle<Samples>(
          bins[index], job.buffer.grid().corner(tile),
          [&](const Covered& stamp) __attribute__((always_inline)) {
            // Rounding must not hide a decal that lies exactly on an opaque surface.
            const float slack =
                (std::abs(stamp.depth_slope.x) + std::abs(stamp.depth_slope.y)) / 64;
            const Float opaque = Float::load(depths + Samples * place_in_tile(stamp.x, stamp.y));
            const Bool is_seen = takes_all || stamp.depth * 1.000001F + slack >= opaque;
            const Bool counts = stamp.is_inside && is_seen;
            add_fragments<Samples>(stamp, counts, counts, bins[index].id, fragments);
          });
    }
    bins.forget(tile);
  }
}

/// Straight alpha.
HWY_NOINLINE Vec4 sprite_color(LitShader& shader, const Interpolation& at) {
  const SpriteData* sprites = shader.plan.scene.sprites().sprites().elements().data();
  const Spilled numbers(MaterialShader::node_at(at));
  const Vec4 color = load_rows(sprites, numbers) * shader.material->base_color;
  if ((shader.maps & 1U << base_color_map) == 0) return color;
  const uint32_t entry = shader.material->maps[base_color_map].entry;
  if (entry == no_entry) return Vec4(0);

  // Filtering must not reach into the neighbouring cells.
  const TextureView& page = (*shader.textures)[entry];
  const Vec4 cell =
      load_rows([&](size_t lane) { return load_row(&sprites[numbers[lane]].first_uv); });
  const Vec2 size(cell.z, cell.w);
  TexturePoint point = shader.first_set;
  const Vec2 margin =
      min(max(0.5F / glm::vec2(page.size), abs(point.by_x) + abs(point.by_y)), 0.5F * size);
  point.uv = min(max(point.uv, Vec2(cell) + margin), Vec2(cell) + size - margin);
  return color * sample_texture(page, point, Channels::all);
}

struct LayerLanes {
  Vec4 color;
  Vec4 through;
  Bool is_there;
};

HWY_NOINLINE LayerLanes shade_layer(LitShader& shader, const Interpolation& at) {
  shader.load_color(at);
  shader.load_frame(at);
  const uint32_t features = shader.features;
  const Vec4 base_color = HAS(feature_sprite) ? sprite_color(shader, at) : shader.find_base_color();
  const Float presence = HAS(feature_blended) ? saturate(base_color.w) : 1;
  if (!in_any_lane(presence > 0)) return {Vec4(0), Vec4(1), Bool(false)};

  const auto [own, through] = shader.shade(Vec3(base_color));
  const Vec3 light =
      surface_behind_fog(own, through, shader.fog_at(at.pixel, shader.view_distance));
  return {Vec4(light, 1 - min_of(through)) * presence,
          mix(Vec4(1), Vec4(through, min_of(through)), presence), presence > 0};
}

}  // namespace

void TileLayers::gather(const ShadingJob& job, size_t tile) {
  fragments_.clear();
  layers_.clear();
  if (std::ranges::none_of(job.layers, [&](const Bins& bins) { return bins.has_any(tile); }))
    return;
  job.buffer.touch(tile);
  const int samples = job.buffer.samples();
  samples == 1 ? rasterize_layers<1>(job, tile, fragments_)
               : rasterize_layers<4>(job, tile, fragments_);

  const glm::ivec2 corner = job.buffer.grid().corner(tile);
  const auto tests_alpha = [&](const Fragment& one) {
    return job.drawn.clusters[cluster_of(one.id)].style->tests_alpha;
  };
  if (std::ranges::any_of(fragments_, tests_alpha))
    test_alphas(job.drawn, corner, samples, samples > 1 || job.drawn.dithers_masks, fragments_);
  shade(job, corner);
  sort_by_pixel();
}

void TileLayers::shade(const ShadingJob& job, glm::ivec2 corner) {
  layers_.resize(fragments_.size());
  Batch& batch = scratch<Batch>();
  batch.start(job.drawn, corner, Needs::shading);
  batch_fragments(fragments_, batch, [&](const MaterialRun& run, size_t first_fragment) {
    LitShader shader({job.drawn, run, job.buffer.samples()}, job.lighting);
    for (size_t first = 0; first < run.count; first += lane_count) {
      const SampleGroup group = batch.group(run, first);
      const Interpolation at(group, corner);
      const LayerLanes lanes = shade_layer(shader, at);
      const SpilledRows colors(lanes.color);
      const SpilledRows through(lanes.through);
      const Spilled nodes(MaterialShader::node_at(at));
      for (size_t lane = 0; lane < group.count; ++lane) {
        const size_t index = first_fragment + group.numbers[lane];
        Layer& layer = layers_[index];
        store_row(colors[lane], &layer.color);
        store_row(through[lane], &layer.through);
        layer.depth = fragments_[index].middle_depth(job.buffer.samples());
        layer.node = nodes[lane];
        layer.is_glass = run.style->state.is_glass();
        if ((lanes.is_there.bits() >> lane & 1) == 0) fragments_[index].coverage = 0;
      }
    }
  });
}

void TileLayers::sort_by_pixel() {
  // Each pixel's entry first counts up to the end of its list, and then back down to its start.
  starts_.fill(0);
  for (const Fragment& fragment : fragments_)
    starts_[fragment.pixel] += fragment.coverage != 0 ? 1 : 0;
  std::partial_sum(starts_.begin(), starts_.end(), starts_.begin());
  order_.resize(starts_.back());
  for (uint32_t index = 0; index < fragments_.size(); ++index) {
    if (fragments_[index].coverage != 0) order_[--starts_[fragments_[index].pixel]] = index;
  }
  for (size_t pixel = 0; pixel < tile_pixels; ++pixel) {
    if (starts_[pixel + 1] - starts_[pixel] < 2) continue;
    std::sort(order_.begin() + starts_[pixel], order_.begin() + starts_[pixel + 1],
              [&](uint32_t a, uint32_t b) {
                return std::tie(layers_[a].depth, layers_[a].node, a) >
                       std::tie(layers_[b].depth, layers_[b].node, b);
              });
  }
}

/// One sample's layers, parted by its nearest glass if it has any.
struct TileLayers::Blend {
  glm::vec4 front{0.0F};
  glm::vec4 behind{0.0F};
  glm::vec4 on_glass{0.0F};  ///< What the front passes.
  const Fragment* glass = nullptr;
};

HWY_INLINE TileLayers::Blend TileLayers::blend_sample(std::span<const uint32_t> order, int sample,
                                                      const glm::vec4& opaque) const {
  Blend blend;
  glm::vec4 passing(1);
  for (const uint32_t index : order) {
    if ((fragments_[index].coverage >> sample & 1) == 0) continue;
    const Layer& layer = layers_[index];
    if (layer.is_glass && blend.glass == nullptr) {
      blend = {blend.behind, glm::vec4(0), std::exchange(passing, glm::vec4(1)),
               &fragments_[index]};
    } else {
      blend.behind += layer.color * passing;
      passing *= layer.through;
    }
  }
  blend.behind += opaque * passing;
  if (blend.glass == nullptr) blend.front = blend.behind;
  return blend;
}

void TileLayers::blend(const ShadingJob& job, size_t tile, const glm::vec4* samples,
                       glm::vec4* light, glm::vec4* backdrop) {
  const int count = job.buffer.samples();
  const float share = 1 / static_cast<float>(count);
  if (empty()) starts_.fill(0);
  const glm::ivec2 extent = job.buffer.grid().extent(tile);
  const auto is_plain = [&](uint32_t index) {
    return fragments_[index].coverage == (1U << count) - 1 && !layers_[index].is_glass;
  };
  for (int pixel = 0; pixel < extent.y * tile_side; ++pixel) {
    if (pixel % tile_side >= extent.x) continue;
    const std::span order(order_.data() + starts_[pixel], order_.data() + starts_[pixel + 1]);
    const glm::vec4* opaque = samples + ptrdiff_t{pixel} * count;
    if (std::ranges::all_of(order, is_plain)) {
      // Every sample has the same layers, so they may cover the samples' mean.
      Row color = load_row(opaque);
      for (int sample = 1; sample < count; ++sample) color += load_row(opaque + sample);
      color *= hn::Set(RowTag(), share);
      for (size_t i = order.size(); i-- > 0;)
        color = load_row(&layers_[order[i]].color) + color * load_row(&layers_[order[i]].through);
      store_row(color, &light[pixel]);
      store_row(color, &backdrop[pixel]);
      continue;
    }
    glm::vec4 front(0);
    glm::vec4 behind(0);
    for (int sample = 0; sample < count; ++sample) {
      const Blend blend = blend_sample(order, sample, opaque[sample]);
      front += blend.front;
      behind += blend.behind;
      if (blend.glass == nullptr) continue;
      const int place = count * blend.glass->place() + sample;
      job.buffer.depths(tile)[place] = blend.glass->depths[sample];
      job.buffer.ids(tile)[place] = blend.glass->id;
      std::vector<GlassSamples>& glass = job.glass[tile];
      if (glass.empty() || glass.back().pixel != pixel || glass.back().id != blend.glass->id)
        glass.push_back({.id = blend.glass->id, .pixel = blend.glass->pixel});
      glass.back().weight += blend.on_glass * share;
      glass.back().coverage |= 1U << sample;
    }
    light[pixel] = front * share;
    backdrop[pixel] = behind * share;
  }
}

void TileLayers::show_counts(glm::vec4* light) const {
  for (size_t first = 0; first < tile_pixels; first += lane_count) {
    const Uint counts =
        empty() ? 0U : Uint::load(&starts_[first + 1]) - Uint::load(&starts_[first]);
    SpilledRows({heat(Float(counts)), 1}).store(light + first, lane_count);
  }
}

}  // namespace diorama::render::native::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#include "diorama/srgb.hpp"
#include "native/simd/entry_points.hpp"
#include "native/simd/layers.hpp"
#include "native/simd/lit_shader.hpp"
#include "native/simd/tile_splats.hpp"

HWY_BEFORE_NAMESPACE();
namespace diorama::render::native::HWY_NAMESPACE {
namespace {

/// By rows.
struct TileColors {
  alignas(64) std::array<glm::vec4, tile_pixels + lane_count> light{};
  alignas(64) std::array<glm::vec4, tile_pixels> backdrop;
  alignas(64) std::array<glm::vec4, size_t{4} * tile_pixels> samples;
  std::array<uint32_t, tile_pixels + lane_count> empty_words{};
};

HWY_NOINLINE HWY_FLATTEN Vec4 shade_opaque(LitShader& shader, const SampleGroup& group,
                                           glm::ivec2 corner) {
  const Interpolation at(group, corner);
  shader.load_color(at);
  shader.load_frame(at);
  const Vec3 light = shader.shade(Vec3(shader.find_base_color())).light;
  if (shader.sources.fog == nullptr) return {light, 1};
  return {surface_behind_fog(light, Vec3(0), shader.fog_at(at.pixel, shader.view_distance)), 1};
}

/// Shades what the visibility buffer holds in one tile, once for each triangle in a pixel.
class OpaqueShading {
 public:
  /// Under layers each sample keeps its own colour. Otherwise they are averaged at once.
  HWY_INLINE OpaqueShading(const ShadingJob& job, size_t tile, bool keeps_samples)
      : job_(job),
        tile_(tile),
        corner_(job.buffer.grid().corner(tile)),
        samples_(job.buffer.samples()),
        keeps_samples_(keeps_samples) {}

  HWY_INLINE void run() {
    std::memset(keeps_samples_ ? colors_.samples.data() : colors_.light.data(), 0,
                sizeof(glm::vec4) * tile_pixels * (keeps_samples_ ? samples_ : 1));
    const Plan& plan = job_.lighting.plan;
    const bool has_background = plan.options.background.mode == BackgroundMode::environment ||
                                plan.fog || plan.shades_ground() || job_.lighting.traced != nullptr;
    if (!has_background && !job_.buffer.is_touched(tile_)) return;

    job_.buffer.touch(tile_);
    batch_.start(job_.drawn, corner_, Needs::shading);
    size_t empty_count = 0;
    const auto note_empty = [&](uint32_t pixel, uint32_t coverage,
                                bool is_square) __attribute__((always_inline)) {
      const uint32_t word = pixel | coverage << SampleGroup::coverage_shift;
      colors_.empty_words[empty_count] = word;
      if (is_square) write_square(word, &colors_.empty_words[empty_count]);
      empty_count += is_square ? 16 : 1;
    };
    batch_tile(job_.buffer, tile_, batch_, is_surface, note_empty,
               [&](const MaterialRun& run) { shade_run(run); });
    if (has_background) shade_background(empty_count);
  }

 private:
  HWY_NOINLINE void shade_run(const MaterialRun& run) {
    LitShader shader({job_.drawn, run, samples_}, job_.lighting);
    for (size_t first = 0; first < run.count; first += lane_count) {
      const SampleGroup group = batch_.group(run, first);
      write(group, run.style->state.has(feature_edges)
                       ? Vec4(srgb_to_linear(shader.plan.options.wireframe.color), 1)
                       : shade_opaque(shader, group, corner_));
    }
  }

  HWY_NOINLINE void shade_background(size_t count) {
    LitShader shader = LitShader::in_view(job_.drawn.view, job_.lighting);
    for (size_t first = 0; first < count; first += lane_count) {
      const SampleGroup group{.words = &colors_.empty_words[first],
                              .count = lanes_before(first, count)};
      const Vec2 pixel = pixel_in_tile(Uint::load(group.words)) + (glm::vec2(corner_) + 0.5F);
      const Vec4 background = shader.background_at(pixel);
      job_.lighting.traced == nullptr ? write(group, background)
                                      : write_traced(group, pixel, background);
    }
  }

  /// An edge takes only its share of the samples, so that sprites behind it show in the others.
  HWY_INLINE void write_traced(const SampleGroup& group, const Vec2& pixel,
                               const Vec4& background) {
    const TracedPicture& traced = *job_.lighting.traced;
    const Float count =
        load_rows(traced.depths.row(0), Spilled(Uint(nearest_index(traced.depths.size(), pixel))))
            .y;
    const Float shared_by = select(count > 0, count, samples_);
    const Vec4 light = nearest_in(traced.light, pixel) * (samples_ / shared_by);
    const auto write_without = [&](Uint left_out,
                                   const Vec4& color) __attribute__((always_inline)) {
      const Spilled words(Uint::load(group.words) &
                          (left_out << SampleGroup::coverage_shift ^ ~0U));
      write({.words = words.values.data(), .count = group.count}, color);
    };
    const Uint covered = (Uint(1U) << Uint(shared_by)) - 1U;
    write_without(covered ^ 15U, light + background * (1 - light.w));
    if (samples_ > 1) write_without(covered, background);
  }

  HWY_INLINE void write(const SampleGroup& group, const Vec4& color) {
    if (keeps_samples_) {
      const SpilledRows rows(color);
      for (size_t lane = 0; lane < group.count; ++lane) {
        for (uint32_t left = group.coverage(lane); left != 0; left &= left - 1)
          store_row(rows[lane],
                    &colors_.samples[group.pixel(lane) * samples_ + std::countr_zero(left)]);
      }
      return;
    }
    const Uint coverage = Uint::load(group.words) >> SampleGroup::coverage_shift & 15U;
    const SpilledRows rows(samples_ == 1 ? color : color * (Float(bitCount(coverage)) * 0.25F));
    for (size_t lane = 0; lane < group.count; ++lane) {
      glm::vec4* pixel = &colors_.light[group.pixel(lane)];
      store_row(load_row(pixel) + rows[lane], pixel);
    }
  }

  const ShadingJob& job_;
  size_t tile_;
  glm::ivec2 corner_;
  int samples_;
  bool keeps_samples_;
  TileColors& colors_ = scratch<TileColors>();
  Batch& batch_ = scratch<Batch>();
};

/// Empties the samples at which a traced surface is the nearest, and gives them its depth.
void lay_traced_depths(const TracedPicture& traced, VisibilityBuffer& buffer, size_t tile) {
  buffer.touch(tile);
  const glm::ivec2 corner = buffer.grid().corner(tile);
  const glm::ivec2 extent = buffer.grid().extent(tile);
  for (int y = 0; y < extent.y; ++y) {
    for (int x = 0; x < extent.x; ++x) {
      const glm::vec2 surface = traced.depths.row(corner.y + y)[corner.x + x];
      const int first = buffer.samples() * place_in_tile(x, y);
      for (int i = first; i < first + static_cast<int>(surface.y); ++i) {
        if (surface.x < buffer.depths(tile)[i]) continue;
        buffer.depths(tile)[i] = surface.x;
        buffer.ids(tile)[i] = 0;
      }
    }
  }
}

void copy_tile(const glm::vec4* colors, const TileGrid& grid, size_t tile, LightPlane& plane) {
  const glm::ivec2 corner = grid.corner(tile);
  const glm::ivec2 extent = grid.extent(tile);
  for (ptrdiff_t y = 0; y < extent.y; ++y)
    std::copy_n(colors + y * tile_side, extent.x, plane.row(corner.y + y) + corner.x);
}

HWY_NOINLINE Vec4 shade_nearest_glass(LitShader& shader, const Interpolation& at) {
  shader.load_color(at);
  shader.load_frame(at);
  return shader.shade_glass(Vec3(shader.find_base_color()));
}

}  // namespace

void shade_tile(const ShadingJob& job, size_t tile) {
  TileColors& colors = scratch<TileColors>();
  TileLayers& layers = scratch<TileLayers>();
  if (job.lighting.traced != nullptr) lay_traced_depths(*job.lighting.traced, job.buffer, tile);
  layers.gather(job, tile);
  const glm::vec4* backdrop = colors.light.data();
  if (job.lighting.plan.counts_layers()) {
    layers.show_counts(colors.light.data());
  } else {
    const bool has_splats = job.splats != nullptr && scratch<TileSplats>().blend(job, tile, layers);
    OpaqueShading(job, tile, has_splats || !layers.empty()).run();
    if (has_splats) scratch<TileSplats>().join_light(job, tile, colors.samples.data());
    if (has_splats || !layers.empty()) {
      layers.blend(job, tile, colors.samples.data(), colors.light.data(), colors.backdrop.data());
      backdrop = colors.backdrop.data();
    }
  }

  const TileGrid& grid = job.buffer.grid();
  if (!job.backdrop.empty()) copy_tile(backdrop, grid, tile, job.backdrop.front());
  if (job.light != nullptr) return copy_tile(colors.light.data(), grid, tile, *job.light);
  for (int y = 0; y < grid.extent(tile).y; ++y)
    map_tones(*job.tones, &colors.light[size_t{tile_side} * y],
              grid.corner(tile) + glm::ivec2(0, y), grid.extent(tile).x);
}

void shade_glass(const ShadingJob& job, size_t tile) {
  const std::span<const GlassSamples> glass = job.glass[tile];
  const glm::ivec2 corner = job.buffer.grid().corner(tile);
  Batch& batch = scratch<Batch>();
  batch.start(job.drawn, corner, Needs::shading);
  batch_fragments(glass, batch, [&](const MaterialRun& run, size_t first_sample) {
    LitShader shader({job.drawn, run, job.buffer.samples()}, job.lighting);
    shader.backdrop = job.backdrop;
    for (size_t first = 0; first < run.count; first += lane_count) {
      const SampleGroup group = batch.group(run, first);
      const SpilledRows colors(shade_nearest_glass(shader, {group, corner}));
      for (size_t lane = 0; lane < group.count; ++lane) {
        const GlassSamples& own = glass[first_sample + group.numbers[lane]];
        glm::vec4* pixel =
            job.light->row(corner.y + own.pixel / tile_side) + corner.x + own.pixel % tile_side;
        store_row(load_row(pixel) + colors[lane] * load_row(&own.weight), pixel);
      }
    }
  });
}

}  // namespace diorama::render::native::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

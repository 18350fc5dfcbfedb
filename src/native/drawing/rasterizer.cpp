#include "native/drawing/rasterizer.hpp"

#include "base/fail.hpp"
#include "diorama/threads.hpp"

namespace diorama::render::native {
namespace {

/// More waves hide more, but each costs a pass over the tiles that it touches.
uint32_t wave_count(const Plan& plan, Purpose purpose) {
  constexpr uint64_t least_clusters = 256;
  uint64_t clusters = 0;
  for (const Bucket& bucket : plan.scene.objects().buckets()) clusters += bucket.cluster_count;
  if (!plan.culls_occluded || clusters < least_clusters || purpose == Purpose::selection) return 1;
  constexpr uint32_t objects_per_wave = 8192;
  const uint32_t count =
      std::min(16 + plan.scene.objects().object_count() / objects_per_wave, 200U);
  return purpose == Purpose::picture ? count : count / 2;
}

/// With the fullest first, the cores finish together.
void for_each_filled_tile(const TileGrid& grid, std::span<const Bins> all_bins,
                          absl::FunctionRef<void(size_t)> work) {
  std::vector<std::pair<size_t, size_t>> loads;
  for (size_t tile = 0; tile < grid.count(); ++tile) {
    size_t load = 0;
    for (const Bins& bins : all_bins) load += 8 * bins.list(tile).size() + bins.specks(tile).size();
    if (load > 0) loads.emplace_back(load, tile);
  }
  std::ranges::sort(loads, std::greater());
  parallel_in_order(loads.size(), [&](size_t index) { work(loads[index].second); });
}

}  // namespace

bool finds_data_in_picture(const Plan& plan) {
  return plan.output.data && plan.technique != Technique::paths && !plan.culling_view &&
         plan.options.wireframe.mode == WireframeMode::off && plan.jittered_view == plan.view;
}

CullingView Rasterizer::culling_view(const Plan& plan, const PlacedView& view,
                                     Purpose purpose) const {
  const bool is_picture = purpose == Purpose::picture;
  return {
      .view = is_picture ? plan.culling_view.value_or(view) : view,
      .styles = styles_,
      .lod_error = plan.options.lod.error,
      .margin = is_picture && plan.options.antialiasing.msaa ? 0.375F : 0.0F,
      .point_size = plan.options.points.size,
      .drops_anything = plan.options.culling.mode != CullingMode::none,
      .wave_count = wave_count(plan, purpose),
      .only = purpose == Purpose::selection ? plan.scene.selection() : std::span<const uint32_t>()};
}

void Rasterizer::draw(const Frame& frame, const PlacedView& view, Purpose purpose) {
  const Plan& plan = frame.plan;
  const bool is_picture = times_stages_ = purpose == Purpose::picture;
  styles_ = styles_for(plan, purpose);
  drawn = {view,
           std::move(drawn.clusters),
           plan.scene.materials().elements(),
           &frame.textures,
           plan.options.points.size,
           is_picture && plan.options.masks.dither};
  std::vector<DrawnCluster>& clusters = drawn.clusters;
  clusters.clear();
  buffer.clear(
      view.size(), is_picture && plan.options.antialiasing.msaa ? 4 : 1,
      is_picture || purpose == Purpose::surface_data || purpose == Purpose::solid_surfaces);
  start_data(plan, purpose);
  triangles_drawn = 0;

  const CullingView target = culling_view(plan, view, purpose);
  Culling culling(plan.scene, frame.geometries, target, buffer, frame.texture_demand);
  size_t first = 0;
  for (uint32_t wave = 0; wave <= target.wave_count; ++wave) {
    {
      const PassTimer timer = frame.time("culling", is_picture);
      culling.add_wave(wave, clusters);
    }
    const auto end = static_cast<size_t>(
        std::partition_point(clusters.begin() + static_cast<ptrdiff_t>(first), clusters.end(),
                             [](const DrawnCluster& one) { return !one.style->is_layer; }) -
        clusters.begin());
    rasterize(frame, std::exchange(first, end), end, target.wave_count > 1);
  }
  objects_visible = culling.objects_visible();
  has_glass = std::ranges::any_of(std::span(clusters).subspan(first), [](const DrawnCluster& one) {
    return one.style->state.is_glass();
  });
  if (is_picture && plan.shows_sprites()) sprites_.add(plan.scene.sprites(), view, clusters);
  layers = set_up(frame, first, clusters.size());
  if (data == nullptr) return;
  const RasterJob job = data_job(frame, layers, false);
  for_each_filled_tile(buffer.grid(), layers,
                       [&](size_t tile) { frame.kernels.rasterize_data(job, tile); });
}

void Rasterizer::start_data(const Plan& plan, Purpose purpose) {
  data = purpose == Purpose::surface_data ? &buffer : nullptr;
  if (purpose == Purpose::picture && finds_data_in_picture(plan)) {
    centers_.clear(plan.view.size(), 1, true);
    data = &centers_;
  }
  silhouettes = {};
  if (data == nullptr) return;
  if (const std::optional<SilhouetteLayout>& layout = plan.output.data.value().silhouettes) {
    silhouette_words_.assign(layout->word_count, 0);
    silhouettes = {layout->by_id, silhouette_words_};
  }
}

RasterJob Rasterizer::data_job(const Frame& frame, std::span<Bins> bins,
                               bool builds_pyramid) const {
  return {drawn,
          bins,
          *data,
          builds_pyramid && data == &buffer,
          frame.plan.output.data.value().least_alpha,
          silhouettes};
}

void Rasterizer::survey(const Frame& frame) {
  styles_ = styles_for(frame.plan, Purpose::picture);
  CullingView target = culling_view(frame.plan, frame.plan.view, Purpose::picture);
  target.wave_count = 1;
  Culling culling(frame.plan.scene, frame.geometries, target, buffer, frame.texture_demand);
  for (const uint32_t wave : {0, 1}) culling.add_wave(wave, drawn.clusters);
}

/// Each task takes a stretch of the clusters, so the order of triangles does not depend on how
/// many tasks there are.
std::span<Bins> Rasterizer::set_up(const Frame& frame, size_t first, size_t end) {
  if (first == end) return {};
  if (end > most_drawn_clusters)
    fail(ErrorKind::unsupported, "more than {} clusters are in view; bake the scene",
         most_drawn_clusters);
  const PassTimer timer = frame.time("triangle setup", times_stages_);
  constexpr size_t least_clusters = 4;
  const size_t each =
      std::max(divide_up<size_t>(end - first, size_t{6} * thread_count()), least_clusters);
  const size_t count = divide_up(end - first, each);
  bins_.resize(std::max(bins_.size(), count));
  parallel_chunks(end - first, each, [&](size_t begin, size_t stop) {
    Bins& bins = bins_[begin / each];
    const bool adds_center = data == &centers_ && buffer.samples() > 1;
    bins.start(buffer.grid(), adds_center ? samples_with_center : buffer.samples());
    frame.kernels.set_up(drawn, first + begin, first + stop, bins);
  });
  const std::span<Bins> used = std::span(bins_).first(count);
  for (const Bins& bins : used) triangles_drawn += bins.element_count;
  return used;
}

void Rasterizer::rasterize(const Frame& frame, size_t first, size_t end, bool builds_pyramid) {
  // This bounds the memory for triangles, and keeps them in the cache.
  constexpr size_t most_clusters = 2048;
  for (; first < end; first += most_clusters) {
    const RasterJob job{drawn, set_up(frame, first, std::min(first + most_clusters, end)), buffer,
                        builds_pyramid};
    const PassTimer timer = frame.time("rasterising", times_stages_);
    for_each_filled_tile(buffer.grid(), job.bins, [&](size_t tile) {
      if (data != &buffer) frame.kernels.rasterize_tile(job, tile);
      if (data != nullptr)
        frame.kernels.rasterize_data(data_job(frame, job.bins, builds_pyramid), tile);
      for (Bins& bins : job.bins) bins.forget(tile);
    });
  }
}

}  // namespace diorama::render::native

#pragma once

#include "native/drawing/sprite_clusters.hpp"
#include "native/drawing/styles.hpp"
#include "native/frame/frame.hpp"
#include "native/raster/culling.hpp"

namespace diorama::render::native {

/// Whether the plan wants data, and its picture rasterises the very surfaces that make it up.
bool finds_data_in_picture(const Plan& plan);

/// Draws a scene into a visibility buffer: it culls a wave, sets its triangles up, sorts them into
/// tiles and rasterises each tile, all on all cores. It keeps its memory from one use to the next.
class Rasterizer {
 public:
  /// The results hold until the next call, or until the scene changes.
  void draw(const Frame& frame, const PlacedView& view, Purpose purpose);

  /// Only culls for the frame's picture, without occlusion, to raise its texture demand.
  void survey(const Frame& frame);

  DrawnView drawn;
  VisibilityBuffer buffer;
  std::span<Bins> layers;  ///< The binned triangles of a picture's transparent layers.
  bool has_glass = false;  ///< Among those.

  /// The surfaces at the pixels' centres, for `Purpose::surface_data` and for a picture that
  /// `finds_data_in_picture`. Otherwise null.
  VisibilityBuffer* data = nullptr;
  Silhouettes silhouettes;

  uint32_t objects_visible = 0;
  uint64_t triangles_drawn = 0;

 private:
  CullingView culling_view(const Plan& plan, const PlacedView& view, Purpose purpose) const;
  void start_data(const Plan& plan, Purpose purpose);
  RasterJob data_job(const Frame& frame, std::span<Bins> bins, bool builds_pyramid) const;
  std::span<Bins> set_up(const Frame& frame, size_t first, size_t end);
  void rasterize(const Frame& frame, size_t first, size_t end, bool builds_pyramid);

  std::vector<DrawStyle> styles_;
  SpriteClusters sprites_;
  std::vector<Bins> bins_;
  VisibilityBuffer centers_;
  std::vector<uint32_t> silhouette_words_;
  bool times_stages_ = false;
};

}  // namespace diorama::render::native

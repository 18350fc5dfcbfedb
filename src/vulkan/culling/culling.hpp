#pragma once

#include "vulkan/culling/culling_setup.hpp"
#include "vulkan/depth_pyramid/depth_pyramid.hpp"

namespace diorama::render::vulkan {

/// What survives one phase of culling: by bucket, then roughly front to back, and in the same
/// order in every run.
struct DrawLists {
  GeometryPath path = GeometryPath::indirect;
  Purpose purpose = Purpose::picture;
  bool multisampled = false;
  graph::BufferRef clusters;  ///< `DrawnCluster`s.
  graph::BufferRef draws;     ///< A `BucketDraw` for each bucket.
  graph::BufferRef commands;  ///< For the indirect path.
  graph::BufferRef indices;   ///< For the filtered path; otherwise null.
  /// Each bucket's first command, and how many it may have.
  std::vector<std::pair<uint32_t, uint32_t>> command_ranges;
};

/// A view to cull for, and what will be drawn through it.
struct CullingView {
  FrameView view;
  graph::BufferRef counters;  ///< Which of the frame's feedback gets its tallies.
  Purpose purpose = Purpose::picture;
  bool multisampled = false;
  std::optional<FramePyramid> pyramid;  ///< Without one, there is one phase and no occlusion.
  std::span<const uint32_t> only;  ///< If not empty, a word for each block: its objects that count.
};

/// That of the frame's picture.
CullingView main_view(const Frame& frame);

/// Any other, with one sample a pixel.
inline CullingView side_view(const Frame& frame, const FrameView& view, Purpose purpose,
                             const std::optional<FramePyramid>& pyramid = {}) {
  return {view, frame.feedback.side_counters, purpose, false, pyramid};
}

/// Culls blocks of objects, objects, clusters and perhaps triangles, and picks levels of detail.
///
/// The first phase draws what is likely to be seen, and postpones the rest and all that is blended.
/// The second tests that against the depth of the first. A wrong guess therefore costs only time.
class Culling {
 public:
  Culling(const Frame& frame, const CullingView& target);

  /// Only finds what the view asks of textures. It takes the place of the phases.
  void add_survey();

  DrawLists add_first_phase();
  bool has_second_phase() const { return target_.pyramid.has_value(); }
  DrawLists add_second_phase(graph::ImageRef depth);

 private:
  struct Phase;

  uint32_t first_kind() const;
  Phase add_choice_of_clusters(uint32_t kind);
  DrawLists add_phase(uint32_t kind);
  void add_object_culling(Phase& phase);
  void add_run_list(Phase& phase);
  void add_cluster_culling(Phase& phase);
  void add_cluster_list(Phase& phase);
  void add_triangle_filter(Phase& phase);
  void add_bucket_draws(Phase& phase);

  const Frame& frame_;
  graph::Graph& graph_;
  CullingView target_;
  BucketTable table_;
  graph::BufferRef buckets_;
  graph::BufferRef pyramid_;
  graph::BufferRef block_states_;
  graph::BufferRef object_states_;
  graph::BufferRef early_runs_;
  graph::BufferRef small_depths_;
};

}  // namespace diorama::render::vulkan

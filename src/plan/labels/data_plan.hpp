#pragma once

#include "diorama/renderer.hpp"
#include "plan/labels/silhouettes.hpp"

namespace diorama::render {

/// What a frame is to find at the centres of its pixels.
struct DataPlan {
  PlacedView view;
  std::vector<Label> labels;
  PlacedView earlier_view;
  std::optional<SilhouetteLayout> silhouettes;
  float least_alpha = 0.5F;  ///< Of a blended surface or a splat that counts.

  bool has(Label label) const { return std::ranges::count(labels, label) > 0; }
};

inline bool wants_data(const Shot& shot) {
  return shot.with_data || !shot.labels.empty() || shot.with_whole_areas;
}

/// The arrays that a back end fills, by rows. They start undefined, and those that the plan does
/// not need are empty.
class DataPlanes {
 public:
  /// `plan` must outlive this.
  explicit DataPlanes(const DataPlan& plan);

  /// Gives some pixels no surface.
  void clear(size_t first, size_t count) const;

  /// Adds the labels that follow from these. `silhouette_words` has the plan's layout.
  PixelData finish(std::span<const uint32_t> silhouette_words);

  std::span<float> depths;
  std::span<glm::vec3> normals;
  std::span<uint32_t> ids;
  std::span<uint32_t> material_ids;
  std::span<glm::vec3> base_colors;
  std::span<glm::vec2> roughness_metalness;
  std::span<glm::vec3> ways_back;  ///< From each surface to where it was in the last picture.

 private:
  const DataPlan& plan_;
  PixelData data_;
  SharedArray<glm::vec3> ways_back_;
};

}  // namespace diorama::render

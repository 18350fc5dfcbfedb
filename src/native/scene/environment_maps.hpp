#pragma once

#include "native/scene/buffer.hpp"
#include "plan/frame/plan.hpp"

namespace diorama::render::native {

/// The levels of a cube map. Each face has a border of its neighbours' texels, so that filtering
/// needs no special case at the seams.
struct BorderedCube {
  Buffer<HalfTexel> texels;
  std::array<int32_t, 16> level_starts{};
  int32_t side = 0;  ///< Of the first level, without its border.
};

/// An environment, laid out for bilinear loads.
class EnvironmentMaps {
 public:
  /// Makes whatever the plan needs and this lacks.
  void follow(const Plan& plan);

  BorderedCube reflection;
  BorderedCube irradiance;
  Plane<HalfTexel> albedo_table;  ///< These two have one more column and row than texels.
  Plane<HalfTexel> panorama;
  float panorama_scale = 1.0F;
  std::vector<float> light_table;

 private:
  Revision revision_ = 0;
  Revision panorama_revision_ = 0;
  Revision table_revision_ = 0;
};

}  // namespace diorama::render::native

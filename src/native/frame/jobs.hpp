#pragma once

#include <atomic>

#include "native/raster/bins.hpp"
#include "native/raster/draw_list.hpp"
#include "native/rays/ray_scene.hpp"
#include "native/scene/environment_maps.hpp"
#include "native/scene/host_textures.hpp"
#include "shading/output_data.h"
#include "shading/splat_data.h"

namespace diorama::render::native {

// What the SIMD kernels are given. Each job is shared by all threads, which take parts of it.

/// Clusters seen through one view. An id in its pictures names one of their elements.
struct DrawnView {
  PlacedView view;
  std::vector<DrawnCluster> clusters;
  std::span<const MaterialData> materials;
  const HostTextures* textures = nullptr;
  float point_size = 1.0F;
  bool dithers_masks = false;
};

/// The silhouettes of a frame's nodes. A word lies within one tile, so tasks share none.
struct Silhouettes {
  std::span<const SilhouetteData> by_id;  ///< Empty if none are wanted.
  std::span<uint32_t> words;

  /// `bits` stand for the pixels from `pixel` on, and stay within its word.
  void mark(uint32_t id, glm::uvec2 pixel, uint32_t bits) const {
    const uint32_t word = word_at(by_id[id], pixel);
    if (word != no_word) words[word] |= bits << pixel.x % pixels_per_word;
  }
};

/// Binned triangles, and where they go.
struct RasterJob {
  const DrawnView& drawn;
  std::span<Bins> bins;  ///< In the order of drawing.
  VisibilityBuffer& buffer;
  bool builds_pyramid = false;
  float least_alpha = 0.0F;  ///< These two are for data.
  Silhouettes silhouettes;
};

/// Shadow maps. The `entry` of each is its place in `depths`.
struct HostShadows {
  std::vector<ShadowMapData> maps;
  std::vector<const Plane<float>*> depths;
};

/// Layers of equal size, one below the other.
struct Volume {
  LightPlane texels;
  uint32_t layer_count = 0;
};

/// Screen-space reflections, and the guide from which they start.
struct Reflections {
  LightPlane faces;  ///< A face's normal, and its distance along the view or 0.
  LightPlane lobes;  ///< The smoothest lobe's normal and roughness.
  LightPlane light;  ///< In alpha, the share of the environment's that is left.
};

/// The paths' picture, to be laid over what is drawn without rays.
struct TracedPicture {
  LightPlane light;
  /// The reversed depth, and how many of a pixel's samples the surface covers.
  Plane<glm::vec2> depths;
};

/// All that lights the surfaces of one frame. What it lacks is null or empty.
struct Lighting {
  const Plan& plan;
  const EnvironmentMaps& environment;
  HostShadows shadows;
  const LightPlane* occlusion = nullptr;  ///< The bits of two `OcclusionTexel`s.
  const Volume* fog = nullptr;            ///< Of the sums of fog.h.
  const Reflections* reflections = nullptr;
  const TracedPicture* traced = nullptr;
};

/// Gaussian splats in the view, and those that each tile may show.
struct BinnedSplats {
  /// The lists of a run of the sorted splats.
  struct Run {
    std::vector<uint32_t> starts;  ///< For each tile, and the end of the last.
    std::vector<uint32_t> numbers;
  };

  Buffer<ProjectedSplat> projected;
  Buffer<glm::u16vec4> tiles;  ///< The first column and row of each splat, and the end of both.
  std::vector<Run> runs;       ///< Nearest first.
};

struct ProjectionJob {
  const Primitive& source;
  const CloudData& cloud;
  std::span<ProjectedSplat> projected;
  std::span<glm::u16vec4> tiles;
};

/// Turns light into a picture's pixels.
struct ToneJob : TonePlan {
  const LightPlane* bloom = nullptr;
  float bloom_strength = 0.0F;
  const LightPlane* splats = nullptr;
  bool splats_are_linear = false;
  const LightPlane* overlay = nullptr;
  glm::uvec2 size{0};
  PixelFormat format = PixelFormat::rgba8;
  std::byte* pixels = nullptr;
};

/// The nearest glass at some samples of a pixel, which is shaded once its backdrop is whole.
struct GlassSamples {
  glm::vec4 weight{0.0F};  ///< Their share of the pixel, times what the layers before them pass.
  uint32_t id = 0;
  uint16_t pixel = 0;  ///< In the tile, by rows.
  uint8_t coverage = 0;
};

struct ShadingJob {
  const DrawnView& drawn;
  const Lighting& lighting;
  VisibilityBuffer& buffer;
  std::span<Bins> layers;
  /// Either the light is kept, or each tile is tone-mapped while it is in the cache.
  LightPlane* light = nullptr;
  const ToneJob* tones = nullptr;
  /// If there is glass: what lies behind it with its blurred mips, and its samples in each tile.
  std::span<LightPlane> backdrop;
  std::span<std::vector<GlassSamples>> glass;
  /// If there are splats: they, and the blend of those before every surface, in whole tiles.
  const BinnedSplats* splats = nullptr;
  LightPlane* front_splats = nullptr;
};

struct SurfaceJob {
  const DrawnView& drawn;
  const VisibilityBuffer& buffer;
  const Plan& plan;
  const DataPlanes& planes;
  Silhouettes silhouettes;
  const BinnedSplats* splats = nullptr;
};

struct MotionJob {
  const DrawnView& drawn;
  const VisibilityBuffer& buffer;
  const SceneMirror& scene;
  LightPlane& ways_back;  ///< From each pixel's surface to where it was in the last picture.
};

/// A frame's light, blended with that of the frames before it.
struct History {
  LightPlane light;
  Plane<float> distances;
  PlacedView view;
};

struct HistoryJob {
  const Plan& plan;
  const LightPlane& light;
  const Plane<float>& distances;
  const LightPlane* ways_back = nullptr;  ///< Null if no object has moved.
  const History* earlier = nullptr;
  History& next;
};

struct ReflectionJob {
  const DrawnView& drawn;  ///< Of the guide.
  const VisibilityBuffer& buffer;
  const History& earlier;
  uint32_t sample_number = 0;
  Reflections& reflections;
};

/// Adds a path to each pixel. Threads take squares of pixels from `next_square`.
struct PathJob {
  const Lighting& lighting;
  const RayScene& scene;
  const HostTextures& textures;
  Plane<StoredMeans>& means;
  mutable std::atomic<uint32_t> next_square = 0;
};

/// A `NoisyTexel` in memory.
struct StoredTexel {
  glm::vec4 signal;
  glm::vec4 normal_and_distance;
  glm::vec4 variance_coverage_and_flatness;
};

struct TracedJob {
  const Lighting& lighting;
  const StoredMeans* means = nullptr;
  const Plane<StoredTexel>* texels = nullptr;  ///< From the denoiser's last pass, if there was one.
};

struct OcclusionJob {
  const Plan& plan;
  const OcclusionPlan& occlusion;
  const HostShadows& shadows;
  Plane<float>& distances;
};

struct LitFog {
  Volume light;
  PlacedView view;
  FogSlices slices{};
};

struct FogJob {
  const Lighting& lighting;
  const FogPlan& fog;
  const LitFog* earlier = nullptr;
  Volume& light;
  Volume& sums;
};

}  // namespace diorama::render::native

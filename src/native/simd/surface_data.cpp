#include "native/simd/entry_points.hpp"
#include "native/simd/material_shader.hpp"

HWY_BEFORE_NAMESPACE();
namespace diorama::render::native::HWY_NAMESPACE {

namespace {

/// The elements of a group's pixels in a plane.
class PixelIndices {
 public:
  HWY_INLINE PixelIndices(const SampleGroup& group, glm::ivec2 corner, size_t width)
      : count_(group.count) {
    for (size_t lane = 0; lane < count_; ++lane) {
      const glm::uvec2 pixel = corner + group.place(lane);
      indices_[lane] = pixel.y * width + pixel.x;
    }
  }

  /// Each element takes as many of the values as it has room for.
  template <class Element>
  HWY_INLINE void write(std::span<Element> plane, const Vec4& values) const {
    const SpilledRows rows(values);
    for (size_t lane = 0; lane < count_; ++lane) {
      std::array<float, 4> row;
      store_row(rows[lane], row.data());
      std::memcpy(static_cast<void*>(&plane[indices_[lane]]), row.data(), sizeof(Element));
    }
  }

  template <class Element, class Lanes>
  HWY_INLINE void write_each(std::span<Element> plane, const Lanes& values) const {
    const Spilled spilled(values);
    for (size_t lane = 0; lane < count_; ++lane) plane[indices_[lane]] = spilled[lane];
  }

 private:
  size_t count_;
  std::array<size_t, lane_count> indices_;
};

HWY_NOINLINE HWY_FLATTEN void write_labels(const SurfaceJob& job, const MaterialRun& run,
                                           MaterialShader& shader, const SampleGroup& group,
                                           glm::ivec2 corner) {
  const DataPlanes& planes = job.planes;
  const DrawState& state = run.style->state;
  const Interpolation at(group, corner);
  shader.load_color(at);
  shader.load_frame(at);
  Vec3 normal = state.has_faces() ? shader.face_normal() : Vec3(-job.drawn.view.forward());
  if (!state.has(feature_unlit))
    normal = shader.find_normal(normal_map, shader.material->normal_scale);

  const PixelIndices pixels(group, corner, job.drawn.view.size().x);
  pixels.write_each(planes.depths, shader.view_distance);
  pixels.write(planes.normals, {normal, 0});
  pixels.write_each(planes.ids, MaterialShader::node_at(at) + 1U);
  if (!planes.material_ids.empty()) pixels.write_each(planes.material_ids, Uint(run.material));
  if (!planes.base_colors.empty())
    pixels.write(planes.base_colors, {saturate(Vec3(shader.find_base_color())), 0});
  if (!planes.roughness_metalness.empty()) {
    const Vec2 both = shader.find_roughness_and_metalness();
    pixels.write(planes.roughness_metalness, {both.x, both.y, 0, 0});
  }
  if (!planes.ways_back.empty())
    pixels.write(planes.ways_back, at.blend_rows(offsetof(TriangleRecord, ways_back), at.weights));
}

}  // namespace

void find_surfaces(const SurfaceJob& job, size_t tile) {
  const glm::ivec2 corner = job.buffer.grid().corner(tile);
  Batch& batch = scratch<Batch>();
  batch.start(job.drawn, corner,
              job.planes.ways_back.empty() ? Needs::shading : Needs::shading_and_motion,
              &job.plan.scene);
  batch_surfaces(job.buffer, tile, batch, is_surface, [&](const MaterialRun& run) {
    MaterialShader shader(job.drawn, run, 1);
    for (size_t first = 0; first < run.count; first += lane_count)
      write_labels(job, run, shader, batch.group(run, first), corner);
  });
}

void find_motion(const MotionJob& job, size_t tile) {
  const glm::ivec2 corner = job.buffer.grid().corner(tile);
  clear_tile(job.ways_back, job.buffer.grid(), tile);

  const ObjectBlocks& objects = job.scene.objects();
  const auto has_moved = [&](uint32_t id) {
    return id != 0 && objects.motion_of(*job.drawn.clusters[cluster_of(id)].object) != nullptr;
  };
  Batch& batch = scratch<Batch>();
  batch.start(job.drawn, corner, Needs::motion, &job.scene);
  batch_surfaces(job.buffer, tile, batch, has_moved, [&](const MaterialRun& run) {
    for (size_t first = 0; first < run.count; first += lane_count) {
      const SampleGroup group = batch.group(run, first);
      const Interpolation at(group, corner);
      const SpilledRows ways(at.blend_rows(offsetof(TriangleRecord, ways_back), at.weights));
      for (size_t lane = 0; lane < group.count; ++lane) {
        const glm::ivec2 place = corner + group.place(lane);
        glm::vec4* pixel = job.ways_back.row(place.y) + place.x;
        const float share = static_cast<float>(std::popcount(group.coverage(lane))) /
                            static_cast<float>(job.buffer.samples());
        store_row(load_row(pixel) + ways[lane] * hn::Set(RowTag(), share), pixel);
      }
    }
  });
}

}  // namespace diorama::render::native::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

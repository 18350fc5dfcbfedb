#include "native/simd/entry_points.hpp"
#include "native/simd/material_shader.hpp"

HWY_BEFORE_NAMESPACE();
namespace diorama::render::native::HWY_NAMESPACE {

void find_surfaces(const SurfaceJob& job, size_t tile) {
  const glm::ivec2 corner = job.buffer.grid().corner(tile);
  Batch& batch = scratch<Batch>();
  batch.start(job.drawn, corner, Needs::shading);
  const auto write_run = [&](const MaterialRun& run) {
    MaterialShader shader(job.drawn, run, 1);
    const DrawState& state = run.style->state;
    for (size_t first = 0; first < run.count; first += lane_count) {
      const SampleGroup group = batch.group(run, first);
      const Interpolation at(group, corner);
      shader.load_color(at);
      shader.load_frame(at);
      Vec3 normal = state.has_faces() ? shader.face_normal() : Vec3(-job.drawn.view.forward());
      if (!state.has(feature_unlit))
        normal = shader.find_normal(normal_map, shader.material->normal_scale);
      const SpilledRows geometry({normal, shader.view_distance});
      const Spilled nodes(MaterialShader::node_at(at));
      for (size_t lane = 0; lane < group.count; ++lane) {
        const glm::uvec2 pixel = corner + group.place(lane);
        const size_t index = size_t{pixel.y} * job.drawn.view.size().x + pixel.x;
        store_row(geometry[lane], &job.geometry[index]);
        job.ids[index] = {nodes[lane] + 1, run.material};
      }
    }
  };
  batch_surfaces(job.buffer, tile, batch, is_surface, write_run);
}

void find_motion(const MotionJob& job, size_t tile) {
  const glm::ivec2 corner = job.buffer.grid().corner(tile);
  clear_tile(job.ways_back, job.buffer.grid(), tile);

  const ObjectBlocks& objects = job.scene.objects();
  const auto has_moved = [&](uint32_t id) {
    if (id == 0) return false;
    const ObjectData* object = job.drawn.clusters[cluster_of(id)].object;
    return object->motion < objects.motions().size() &&
           &objects.objects()[objects.motions()[object->motion].object] == object;
  };
  Batch& batch = scratch<Batch>();
  batch.start(job.drawn, corner, Needs::motion, &job.scene);
  batch_surfaces(job.buffer, tile, batch, has_moved, [&](const MaterialRun& run) {
    for (size_t first = 0; first < run.count; first += lane_count) {
      const SampleGroup group = batch.group(run, first);
      const Interpolation at(group, corner);
      const SpilledRows ways(at.blend_rows(offsetof(TriangleRecord, normals), at.weights));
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

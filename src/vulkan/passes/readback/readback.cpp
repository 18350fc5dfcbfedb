#include "vulkan/passes/readback/readback.hpp"

#include "base/parallel.hpp"
#include "graph/commands.hpp"

namespace diorama::render::vulkan {
namespace {

template <class Source>
void add_copy(graph::Graph& graph, gpu::Resources& resources, Source source,
              gpu::OwnedBuffer& buffer, VkDeviceSize size) {
  const std::string name = "the " + graph.resources()[source.index].name;
  if (!buffer || buffer->size != size) {
    buffer = resources.create_buffer(name, {size, gpu::Residence::readback});
  }
  const graph::BufferRef host = graph.import_buffer(name, buffer.id(), graph::use::host_read);
  graph.add_transfer_pass("read back")
      .use(source, graph::use::copy_source)
      .use(host, graph::use::copy_target)
      .run([=](graph::Commands& commands) { commands.copy(source, host); });
}

std::span<const std::byte> contents_of(const gpu::OwnedBuffer& buffer) {
  if (!buffer) return {};
  return {buffer->mapped, buffer->size};
}

}  // namespace

void Readback::add_picture(graph::Graph& graph, gpu::Resources& resources, graph::ImageRef picture,
                           PixelFormat format) {
  shape_ = {graph.desc(picture).width, graph.desc(picture).height, format};
  add_copy(graph, resources, picture, pixels_,
           image_size_in_bytes(format, shape_.width, shape_.height));
}

void Readback::add_data(graph::Graph& graph, gpu::Resources& resources, const SurfaceData& data,
                        const DataPlan& plan) {
  const size_t pixels = size_t{graph.desc(data.ids).width} * graph.desc(data.ids).height;
  add_copy(graph, resources, data.geometry, geometry_, pixels * sizeof(glm::vec4));
  add_copy(graph, resources, data.ids, ids_, pixels * sizeof(glm::uvec2));
  if (!data.has_labels()) return;
  add_copy(graph, resources, data.color_and_roughness, color_and_roughness_,
           pixels * sizeof(glm::vec4));
  add_copy(graph, resources, data.motion_and_metalness, motion_and_metalness_,
           pixels * sizeof(glm::vec4));
  if (!plan.silhouettes) return;
  add_copy(graph, resources, data.silhouette_words, silhouettes_,
           sizeof(uint32_t) * plan.silhouettes->word_count);
}

void Readback::add_paths(graph::Graph& graph, gpu::Resources& resources, graph::BufferRef means,
                         glm::uvec2 size) {
  add_copy(graph, resources, means, pixels_, sizeof(StoredMeans) * size.x * size.y);
}

void Readback::add_feedback(graph::Graph& graph, gpu::Resources& resources,
                            const FrameFeedback& feedback) {
  layout_ = feedback.layout;
  add_copy(graph, resources, feedback.counters, counters_, layout_.size());
  add_copy(graph, resources, feedback.side_counters, side_counters_, layout_.size());
}

Image Readback::image() const {
  Image image = shape_;
  image.pixels = Bytes::copy_of(contents_of(pixels_));
  return image;
}

PixelData Readback::data(const DataPlan& plan) const {
  constexpr size_t pixels_per_task = 1 << 15;
  const auto geometry = view_as<glm::vec4>(contents_of(geometry_));
  const auto ids = view_as<glm::uvec2>(contents_of(ids_));
  const auto colors = view_as<glm::vec4>(contents_of(color_and_roughness_));
  const auto motions = view_as<glm::vec4>(contents_of(motion_and_metalness_));
  DataPlanes planes(plan);
  parallel_chunks(ids.size(), pixels_per_task, [&](size_t begin, size_t end) {
    for (size_t i = begin; i < end; ++i) {
      planes.depths[i] = geometry[i].w;
      planes.normals[i] = geometry[i];
      planes.ids[i] = ids[i].x;
      if (!planes.material_ids.empty()) planes.material_ids[i] = ids[i].y;
      if (!planes.base_colors.empty()) planes.base_colors[i] = colors[i];
      if (!planes.roughness_metalness.empty())
        planes.roughness_metalness[i] = {colors[i].w, motions[i].w};
      if (!planes.ways_back.empty()) planes.ways_back[i] = motions[i];
    }
  });
  return planes.finish(view_as<uint32_t>(contents_of(silhouettes_)));
}

std::span<const StoredMeans> Readback::paths() const {
  return view_as<StoredMeans>(contents_of(pixels_));
}

Counters Readback::counters(bool of_side_views) const {
  return load_unaligned<Counters>((of_side_views ? side_counters_ : counters_)->mapped);
}

std::span<const uint32_t> Readback::most_draws(bool of_side_views) const {
  return view_as<uint32_t>(
             contents_of(of_side_views ? side_counters_ : counters_).subspan(FeedbackLayout::draws))
      .first(layout_.bucket_count);
}

std::vector<float> Readback::texture_demand() const {
  const auto demand_in = [&](const gpu::OwnedBuffer& buffer) {
    return view_as<float>(contents_of(buffer).subspan(layout_.texture_demand()));
  };
  std::vector<float> demand(layout_.material_count);
  std::ranges::transform(demand_in(counters_), demand_in(side_counters_), demand.begin(),
                         std::ranges::max);
  return demand;
}

Readback SpareReadbacks::take(const gpu::Timeline& timeline) {
  const auto free = std::ranges::find_if(
      spare_, [&](const auto& one) { return timeline.has_finished(one.first); });
  if (free == spare_.end()) return {};
  Readback readback = std::move(free->second);
  spare_.erase(free);
  return readback;
}

}  // namespace diorama::render::vulkan

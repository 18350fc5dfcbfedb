#include "vulkan/passes/readback/readback.hpp"

#include "graph/commands.hpp"
#include "plan/picking.hpp"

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
  return {buffer->mapped, buffer->size};
}

}  // namespace

void Readback::add_picture(graph::Graph& graph, gpu::Resources& resources, graph::ImageRef picture,
                           PixelFormat format) {
  shape_ = {graph.desc(picture).width, graph.desc(picture).height, format};
  add_copy(graph, resources, picture, pixels_,
           image_size_in_bytes(format, shape_.width, shape_.height));
}

void Readback::add_data(graph::Graph& graph, gpu::Resources& resources, const SurfaceData& data) {
  const size_t pixels = size_t{graph.desc(data.ids).width} * graph.desc(data.ids).height;
  add_copy(graph, resources, data.geometry, geometry_, pixels * sizeof(glm::vec4));
  add_copy(graph, resources, data.ids, ids_, pixels * sizeof(glm::uvec2));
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

std::span<const glm::vec4> Readback::geometry() const {
  return view_as<glm::vec4>(contents_of(geometry_));
}

std::span<const glm::uvec2> Readback::ids() const { return view_as<glm::uvec2>(contents_of(ids_)); }

PixelData Readback::data(glm::uvec2 size) const { return to_pixel_data(size, geometry(), ids()); }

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

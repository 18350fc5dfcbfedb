#include "graph/graph.hpp"

#include <algorithm>
#include <stdexcept>

#include "gpu/bindings.h"

namespace diorama::graph {
namespace {

Use attachment_use(Use role, const Load& load) {
  role.discards = load.op != VK_ATTACHMENT_LOAD_OP_LOAD;
  return role;
}

}  // namespace

const Use* Pass::use_of(uint32_t resource) const {
  const auto access = std::ranges::find(accesses, resource, &Access::resource);
  return access == accesses.end() ? nullptr : &access->use;
}

PassBuilder& PassBuilder::use(uint32_t resource, Use role) {
  if (resource == no_resource) throw std::logic_error(pass_.name + " uses a null resource");
  const Resource& used = graph_.resources().at(resource);
  if (used.origin == Resource::Origin::host_data && role.writes()) {
    throw std::logic_error(pass_.name + " writes the host's data " + used.name);
  }
  if (!used.is_image()) role.scope.layout = VK_IMAGE_LAYOUT_UNDEFINED;

  const auto earlier = std::ranges::find(pass_.accesses, resource, &Pass::Access::resource);
  if (earlier == pass_.accesses.end()) {
    pass_.accesses.push_back({resource, role});
    return *this;
  }
  if (earlier->use.scope.layout != role.scope.layout) {
    throw std::logic_error(pass_.name + " needs " + used.name + " in two layouts");
  }
  earlier->use.scope.stages |= role.scope.stages;
  earlier->use.scope.access |= role.scope.access;
  earlier->use.discards = earlier->use.discards && role.discards;
  return *this;
}

PassBuilder& PassBuilder::reads(std::initializer_list<BufferRef> buffers) {
  for (const BufferRef buffer : buffers) use(buffer, use::storage_read(shader_stages_));
  return *this;
}

PassBuilder& PassBuilder::writes(std::initializer_list<BufferRef> buffers) {
  for (const BufferRef buffer : buffers) use(buffer, use::storage_write(shader_stages_));
  return *this;
}

PassBuilder& PassBuilder::updates(std::initializer_list<BufferRef> buffers) {
  for (const BufferRef buffer : buffers) use(buffer, use::storage_update(shader_stages_));
  return *this;
}

PassBuilder& PassBuilder::uniforms(uint32_t slot, BufferRef buffer) {
  pass_.bindings.push_back({gpu::first_uniform_binding + slot, buffer.index});
  return use(buffer, {{shader_stages_, VK_ACCESS_2_UNIFORM_READ_BIT}});
}

PassBuilder& PassBuilder::stores(uint32_t slot, ImageRef image) {
  pass_.bindings.push_back({gpu::first_storage_binding + slot, image.index});
  return use(image, use::storage_write(shader_stages_));
}

PassBuilder& PassBuilder::samples(uint32_t slot, ImageRef image, const gpu::SamplerDesc& sampler) {
  pass_.bindings.push_back({gpu::first_sampled_binding + slot, image.index, sampler});
  return use(image, use::sampled(shader_stages_));
}

PassBuilder& PassBuilder::color(ImageRef image, Load load, ImageRef resolved) {
  pass_.colors.push_back({image, load, resolved});
  if (resolved) use(resolved, attachment_use(use::color_target, overwrite));
  return use(image, attachment_use(use::color_target, load));
}

PassBuilder& PassBuilder::depth(ImageRef image, Load load) {
  pass_.depth = {image, load};
  return use(image, attachment_use(use::depth_target, load));
}

PassBuilder& PassBuilder::depth_test(ImageRef image) {
  pass_.depth = {image, keep};
  return use(image, use::depth_test);
}

PassBuilder& PassBuilder::shading_rates(ImageRef image) {
  pass_.rates = image;
  return use(image, use::shading_rates);
}

PassBuilder& PassBuilder::pipeline(const gpu::Shader& compute, gpu::Constants constants) {
  pass_.pipelines.emplace_back(gpu::ComputePipelineDesc{&compute, std::move(constants)});
  return *this;
}

PassBuilder& PassBuilder::pipeline(gpu::GraphicsPipelineDesc desc) {
  for (const Pass::Attachment& attachment : pass_.colors) {
    desc.targets.colors.push_back(graph_.desc(attachment.image).format);
    desc.targets.samples = graph_.desc(attachment.image).samples;
  }
  if (pass_.depth.image) {
    desc.targets.depth = graph_.desc(pass_.depth.image).format;
    desc.targets.samples = graph_.desc(pass_.depth.image).samples;
  }
  desc.targets.has_rates = static_cast<bool>(pass_.rates);
  pass_.pipelines.emplace_back(std::move(desc));
  return *this;
}

ImageRef Graph::create_image(std::string name, const gpu::ImageDesc& desc) {
  return {add({.name = std::move(name), .desc = desc})};
}

BufferRef Graph::create_buffer(std::string name, VkDeviceSize size) {
  return {add({.name = std::move(name), .desc = gpu::BufferDesc{size}})};
}

ImageRef Graph::import_image(std::string name, gpu::ImageId image, const gpu::ImageDesc& desc,
                             const Use& resting) {
  return {add({.name = std::move(name),
               .origin = Resource::Origin::imported,
               .desc = desc,
               .image = image,
               .resting = resting})};
}

BufferRef Graph::import_buffer(std::string name, gpu::BufferId buffer, const Use& resting) {
  return {add({.name = std::move(name),
               .origin = Resource::Origin::imported,
               .buffer = buffer,
               .resting = {{resting.scope.stages, resting.scope.access}}})};
}

BufferRef Graph::add_data(std::string name, std::span<const std::byte> bytes) {
  return {add({.name = std::move(name),
               .origin = Resource::Origin::host_data,
               .data = {bytes.begin(), bytes.end()}})};
}

PassBuilder Graph::add_compute_pass(std::string name) {
  return add_pass(std::move(name), VK_PIPELINE_STAGE_2_COMPUTE_SHADER_BIT);
}

PassBuilder Graph::add_raster_pass(std::string name) {
  return add_pass(std::move(name),
                  VK_PIPELINE_STAGE_2_VERTEX_SHADER_BIT | VK_PIPELINE_STAGE_2_FRAGMENT_SHADER_BIT);
}

PassBuilder Graph::add_mesh_pass(std::string name) {
  return add_pass(std::move(name), VK_PIPELINE_STAGE_2_VERTEX_SHADER_BIT |
                                       VK_PIPELINE_STAGE_2_MESH_SHADER_BIT_EXT |
                                       VK_PIPELINE_STAGE_2_FRAGMENT_SHADER_BIT);
}

PassBuilder Graph::add_transfer_pass(std::string name) {
  return add_pass(std::move(name), VK_PIPELINE_STAGE_2_NONE);
}

const gpu::ImageDesc& Graph::desc(ImageRef image) const {
  return std::get<gpu::ImageDesc>(resources_.at(image.index).desc);
}

uint32_t Graph::add(Resource resource) {
  resources_.push_back(std::move(resource));
  return static_cast<uint32_t>(resources_.size() - 1);
}

PassBuilder Graph::add_pass(std::string name, VkPipelineStageFlags2 shader_stages) {
  const bool draws = (shader_stages & VK_PIPELINE_STAGE_2_FRAGMENT_SHADER_BIT) != 0;
  return {*this,
          passes_.emplace_back(
              Pass{.name = std::move(name), .asks_for_compute_queue = is_async_ && !draws}),
          shader_stages};
}

}  // namespace diorama::graph

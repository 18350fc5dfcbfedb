#include "gpu/resources.hpp"

#include <array>

#include <vk_mem_alloc.h>

#include "base/fail.hpp"
#include "gpu/host_memory.hpp"

namespace diorama::gpu {
namespace {

/// Shaders may read any buffer in whole vectors, through its address.
constexpr VkDeviceSize buffer_alignment = 16;
constexpr VkDeviceSize structure_alignment = 256;

VkBufferUsageFlags ray_usage(const Device& device, const BufferDesc& desc) {
  if (!device.capabilities().ray_queries) return 0;
  return desc.holds_structure
             ? VK_BUFFER_USAGE_ACCELERATION_STRUCTURE_STORAGE_BIT_KHR
             : VK_BUFFER_USAGE_ACCELERATION_STRUCTURE_BUILD_INPUT_READ_ONLY_BIT_KHR;
}

VkImageViewType view_type(const ImageDesc& desc) {
  if (desc.cube) return VK_IMAGE_VIEW_TYPE_CUBE;
  return desc.depth > 1 ? VK_IMAGE_VIEW_TYPE_3D : VK_IMAGE_VIEW_TYPE_2D;
}

template <class Info>
Info shared_by_queues(Info info, const Device& device, bool is_shared = true) {
  if (!is_shared || device.families().size() == 1) return info;
  info.sharingMode = VK_SHARING_MODE_CONCURRENT;
  info.queueFamilyIndexCount = static_cast<uint32_t>(device.families().size());
  info.pQueueFamilyIndices = device.families().data();
  return info;
}

VkBufferCreateInfo create_info(const Device& device, const BufferDesc& desc) {
  static constexpr VkExternalMemoryBufferCreateInfo from_host{
      .sType = VK_STRUCTURE_TYPE_EXTERNAL_MEMORY_BUFFER_CREATE_INFO,
      .handleTypes = host_memory_type};
  const VkBufferCreateInfo info{
      .sType = VK_STRUCTURE_TYPE_BUFFER_CREATE_INFO,
      .pNext = device.preferences().host_memory ? &from_host : nullptr,
      .size = std::max(desc.size, buffer_alignment),
      .usage = VK_BUFFER_USAGE_TRANSFER_SRC_BIT | VK_BUFFER_USAGE_TRANSFER_DST_BIT |
               VK_BUFFER_USAGE_UNIFORM_BUFFER_BIT | VK_BUFFER_USAGE_STORAGE_BUFFER_BIT |
               VK_BUFFER_USAGE_INDEX_BUFFER_BIT | VK_BUFFER_USAGE_VERTEX_BUFFER_BIT |
               VK_BUFFER_USAGE_INDIRECT_BUFFER_BIT | VK_BUFFER_USAGE_SHADER_DEVICE_ADDRESS_BIT |
               ray_usage(device, desc)};
  return shared_by_queues(info, device);
}

VkImageCreateInfo create_info(const Device& device, const ImageDesc& desc) {
  static constexpr VkExternalMemoryImageCreateInfo from_host{
      .sType = VK_STRUCTURE_TYPE_EXTERNAL_MEMORY_IMAGE_CREATE_INFO,
      .handleTypes = host_memory_type};
  const VkImageCreateInfo info{
      .sType = VK_STRUCTURE_TYPE_IMAGE_CREATE_INFO,
      .pNext = device.preferences().host_memory ? &from_host : nullptr,
      .flags = desc.cube ? VkImageCreateFlags{VK_IMAGE_CREATE_CUBE_COMPATIBLE_BIT} : 0,
      .imageType = desc.depth > 1 ? VK_IMAGE_TYPE_3D : VK_IMAGE_TYPE_2D,
      .format = desc.format,
      .extent = {desc.width, desc.height, desc.depth},
      .mipLevels = desc.levels,
      .arrayLayers = desc.whole().layerCount,
      .samples = desc.samples,
      .tiling = VK_IMAGE_TILING_OPTIMAL,
      .usage = desc.usage};
  return shared_by_queues(info, device, desc.is_shared);
}

VmaAllocationCreateInfo allocation_info(Residence residence) {
  if (residence == Residence::device) return {.usage = VMA_MEMORY_USAGE_AUTO_PREFER_DEVICE};
  const VmaAllocationCreateFlags access =
      residence == Residence::upload ? VMA_ALLOCATION_CREATE_HOST_ACCESS_SEQUENTIAL_WRITE_BIT
                                     : VMA_ALLOCATION_CREATE_HOST_ACCESS_RANDOM_BIT;
  return {.flags = access | VMA_ALLOCATION_CREATE_MAPPED_BIT,
          .usage = VMA_MEMORY_USAGE_AUTO_PREFER_HOST,
          .requiredFlags = VK_MEMORY_PROPERTY_HOST_COHERENT_BIT};
}

}  // namespace

VkImageAspectFlags ImageDesc::aspect() const {
  if (format >= VK_FORMAT_D16_UNORM && format <= VK_FORMAT_D32_SFLOAT)
    return VK_IMAGE_ASPECT_DEPTH_BIT;
  if (format >= VK_FORMAT_D16_UNORM_S8_UINT && format <= VK_FORMAT_D32_SFLOAT_S8_UINT)
    return VK_IMAGE_ASPECT_DEPTH_BIT | VK_IMAGE_ASPECT_STENCIL_BIT;
  return VK_IMAGE_ASPECT_COLOR_BIT;
}

uint32_t ImageDesc::block_height() const {
  return format == VK_FORMAT_BC7_UNORM_BLOCK || format == VK_FORMAT_BC7_SRGB_BLOCK ? 4 : 1;
}

OwnedBuffer Resources::create_buffer(const std::string& name, const BufferDesc& desc,
                                     MemoryId place) {
  check_size(name, desc.size);
  const VkBufferCreateInfo info = create_info(device_, desc);
  const VmaAllocationCreateInfo request = allocation_info(desc.residence);
  const VkDeviceSize alignment = desc.holds_structure ? structure_alignment : buffer_alignment;
  Buffer buffer{.size = desc.size};
  VmaAllocationInfo granted{};
  check(place ? vmaCreateAliasingBuffer(device_.allocator(), memories_[place].allocation, &info,
                                        &buffer.handle)
              : vmaCreateBufferWithAlignment(device_.allocator(), &info, &request, alignment,
                                             &buffer.handle, &buffer.allocation, &granted),
        "make room for " + name);
  const VkBufferDeviceAddressInfo address{.sType = VK_STRUCTURE_TYPE_BUFFER_DEVICE_ADDRESS_INFO,
                                          .buffer = buffer.handle};
  buffer.address = vkGetBufferDeviceAddress(device_.handle(), &address);
  buffer.mapped = static_cast<std::byte*>(granted.pMappedData);
  ++created_count_;
  device_.set_name(VK_OBJECT_TYPE_BUFFER, buffer.handle, name);
  return {*this, buffers_.add(buffer)};
}

OwnedImage Resources::create_image(const std::string& name, const ImageDesc& desc, MemoryId place) {
  check_size(name, requirements(desc).size);
  const VkImageCreateInfo info = create_info(device_, desc);
  const VmaAllocationCreateInfo request = allocation_info(Residence::device);
  Image image{.desc = desc};
  check(place ? vmaCreateAliasingImage(device_.allocator(), memories_[place].allocation, &info,
                                       &image.handle)
              : vmaCreateImage(device_.allocator(), &info, &request, &image.handle,
                               &image.allocation, nullptr),
        "make room for " + name);
  ++created_count_;
  device_.set_name(VK_OBJECT_TYPE_IMAGE, image.handle, name);
  OwnedImage owned(*this, images_.add(image));

  constexpr VkImageUsageFlags transfers =
      VK_IMAGE_USAGE_TRANSFER_SRC_BIT | VK_IMAGE_USAGE_TRANSFER_DST_BIT;
  if ((desc.usage & ~transfers) == 0) return owned;
  const VkImageViewCreateInfo view{.sType = VK_STRUCTURE_TYPE_IMAGE_VIEW_CREATE_INFO,
                                   .image = image.handle,
                                   .viewType = view_type(desc),
                                   .format = desc.format,
                                   .subresourceRange = desc.whole()};
  check(vkCreateImageView(device_.handle(), &view, nullptr, &images_.edit(owned.id()).view),
        "create a view of " + name);
  return owned;
}

OwnedImage Resources::borrow(Image image) {
  image.is_borrowed = true;
  return {*this, images_.add(image)};
}

OwnedMemory Resources::allocate(const std::string& name, const VkMemoryRequirements& requirements) {
  check_size(name, requirements.size);
  const VmaAllocationCreateInfo request{.flags = VMA_ALLOCATION_CREATE_CAN_ALIAS_BIT,
                                        .preferredFlags = VK_MEMORY_PROPERTY_DEVICE_LOCAL_BIT};
  Memory memory;
  check(
      vmaAllocateMemory(device_.allocator(), &requirements, &request, &memory.allocation, nullptr),
      "make room for " + name);
  return {*this, memories_.add(memory)};
}

VkMemoryRequirements Resources::requirements(const BufferDesc& desc) const {
  const VkBufferCreateInfo info = create_info(device_, desc);
  const VkDeviceBufferMemoryRequirements query{
      .sType = VK_STRUCTURE_TYPE_DEVICE_BUFFER_MEMORY_REQUIREMENTS, .pCreateInfo = &info};
  VkMemoryRequirements2 result{VK_STRUCTURE_TYPE_MEMORY_REQUIREMENTS_2};
  vkGetDeviceBufferMemoryRequirements(device_.handle(), &query, &result);
  VkMemoryRequirements& needs = result.memoryRequirements;
  needs.alignment = std::max(needs.alignment, buffer_alignment);
  return needs;
}

VkMemoryRequirements Resources::requirements(const ImageDesc& desc) const {
  const VkImageCreateInfo info = create_info(device_, desc);
  const VkDeviceImageMemoryRequirements query{
      .sType = VK_STRUCTURE_TYPE_DEVICE_IMAGE_MEMORY_REQUIREMENTS, .pCreateInfo = &info};
  VkMemoryRequirements2 result{VK_STRUCTURE_TYPE_MEMORY_REQUIREMENTS_2};
  vkGetDeviceImageMemoryRequirements(device_.handle(), &query, &result);
  if (result.memoryRequirements.size == 0) {
    fail(ErrorKind::unsupported, "the device cannot hold an image of {}x{} pixels", desc.width,
         desc.height);
  }
  return result.memoryRequirements;
}

VkSampler Resources::sampler(const SamplerDesc& desc) {
  Unique<VkSampler>& sampler = samplers_[desc];
  if (sampler.get() != VK_NULL_HANDLE) return sampler.get();
  const float anisotropy = std::min(desc.anisotropy, device_.capabilities().max_anisotropy);
  // A limit just above 0 keeps to the first level, yet still tells minifying from magnifying.
  const float first_level_only = 0.25F;
  sampler = create(device_.handle(), vkCreateSampler, vkDestroySampler,
                   VkSamplerCreateInfo{
                       .sType = VK_STRUCTURE_TYPE_SAMPLER_CREATE_INFO,
                       .magFilter = desc.magnify,
                       .minFilter = desc.minify,
                       .mipmapMode = desc.mips,
                       .addressModeU = desc.wrap_u,
                       .addressModeV = desc.wrap_v,
                       .addressModeW = VK_SAMPLER_ADDRESS_MODE_CLAMP_TO_EDGE,
                       .anisotropyEnable = anisotropy > 1.0F ? VK_TRUE : VK_FALSE,
                       .maxAnisotropy = anisotropy,
                       .maxLod = desc.use_mips ? VK_LOD_CLAMP_NONE : first_level_only,
                   });
  return sampler.get();
}

uint64_t Resources::memory_in_use() const {
  std::array<VmaBudget, VK_MAX_MEMORY_HEAPS> heaps{};
  vmaGetHeapBudgets(device_.allocator(), heaps.data());
  uint64_t total = 0;
  for (const VmaBudget& heap : heaps) total += heap.statistics.allocationBytes;
  return total;
}

void Resources::release(BufferId id) {
  timeline_.defer([&device = device_, buffer = buffers_[id]] {
    vmaDestroyBuffer(device.allocator(), buffer.handle, buffer.allocation);
  });
  buffers_.erase(id);
}

void Resources::release(ImageId id) {
  timeline_.defer([&device = device_, image = images_[id]] {
    if (image.is_borrowed) return;
    vkDestroyImageView(device.handle(), image.view, nullptr);
    vmaDestroyImage(device.allocator(), image.handle, image.allocation);
  });
  images_.erase(id);
}

void Resources::release(MemoryId id) {
  timeline_.defer([&device = device_, memory = memories_[id]] {
    vmaFreeMemory(device.allocator(), memory.allocation);
  });
  memories_.erase(id);
}

void Resources::check_size(const std::string& name, VkDeviceSize size) const {
  const uint64_t limit = largest_buffer();
  if (size <= limit) return;
  fail(ErrorKind::unsupported,
       "cannot make room for {}: it takes {} MiB, and the device allows {} MiB in one piece", name,
       size >> 20, limit >> 20);
}

}  // namespace diorama::gpu

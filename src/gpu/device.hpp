#pragma once

#include <string>

#include "gpu/adapter.hpp"

namespace diorama::gpu {

/// The functions of extensions, which are null on a device without them.
struct ExtensionFunctions {
  PFN_vkCmdDrawMeshTasksIndirectCountEXT draw_meshes_indirect = nullptr;
  PFN_vkGetAccelerationStructureBuildSizesKHR measure_structure = nullptr;
  PFN_vkCreateAccelerationStructureKHR create_structure = nullptr;
  PFN_vkDestroyAccelerationStructureKHR destroy_structure = nullptr;
  PFN_vkGetAccelerationStructureDeviceAddressKHR structure_address = nullptr;
  PFN_vkCmdBuildAccelerationStructuresKHR build_structures = nullptr;
};

/// The logical device with its memory allocator, and the names and labels that debuggers show.
class Device {
 public:
  Device(const Instance& instance, Adapter adapter);
  /// Works on a device that stays its maker's to destroy.
  Device(const Instance& instance, const VulkanDevice& host, const DeviceSettings& settings);

  /// For another `Device` to work on.
  VulkanDevice lend(const Instance& instance) const;

  bool has(Queue queue) const { return adapter_.queues[queue].has_value(); }
  uint32_t family(Queue queue) const { return adapter_.queues[queue].value().family; }
  /// Of all its queues, without repeats.
  std::span<const uint32_t> families() const { return families_; }
  /// Use it only while holding `queue_mutex`.
  VkQueue queue(Queue queue) const { return queues_[queue]; }
  std::mutex& queue_mutex() const { return *queue_mutex_; }
  VkResult wait_for_queues() const noexcept;

  VkDevice handle() const { return device_.get(); }
  VmaAllocator allocator() const { return allocator_.get(); }
  const Adapter& adapter() const { return adapter_; }
  const Capabilities& capabilities() const { return adapter_.capabilities; }
  const Preferences& preferences() const { return adapter_.preferences; }
  const ExtensionFunctions& extensions() const { return extensions_; }

  template <class Handle>
  void set_name(VkObjectType type, Handle handle, const std::string& name) const {
    set_name(type, reinterpret_cast<uint64_t>(handle), name.c_str());
  }
  void begin_label(VkCommandBuffer commands, const std::string& name) const;
  void end_label(VkCommandBuffer commands) const;

 private:
  void connect(const Instance& instance);
  void set_name(VkObjectType type, uint64_t handle, const char* name) const;

  Adapter adapter_;
  Unique<VkDevice> device_;
  ByQueue<VkQueue> queues_;
  std::shared_ptr<std::mutex> queue_mutex_;
  std::vector<uint32_t> families_;
  Unique<VmaAllocator> allocator_;
  PFN_vkSetDebugUtilsObjectNameEXT set_name_ = nullptr;
  PFN_vkCmdBeginDebugUtilsLabelEXT begin_label_ = nullptr;
  PFN_vkCmdEndDebugUtilsLabelEXT end_label_ = nullptr;
  ExtensionFunctions extensions_;
};

}  // namespace diorama::gpu

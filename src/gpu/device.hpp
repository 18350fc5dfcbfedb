#pragma once

#include <string>

#include "gpu/adapter.hpp"

namespace diorama::gpu {

/// The functions of extensions, which are null on a device without them.
struct ExtensionFunctions {
  PFN_vkCmdDrawMeshTasksIndirectEXT draw_meshes_indirect = nullptr;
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
  void set_name(VkObjectType type, uint64_t handle, const char* name) const;

  Adapter adapter_;
  Unique<VkDevice> device_;
  Unique<VmaAllocator> allocator_;
  PFN_vkSetDebugUtilsObjectNameEXT set_name_;
  PFN_vkCmdBeginDebugUtilsLabelEXT begin_label_;
  PFN_vkCmdEndDebugUtilsLabelEXT end_label_;
  ExtensionFunctions extensions_;
};

}  // namespace diorama::gpu

#pragma once

#include <string>

#include "gpu/adapter.hpp"

namespace diorama::gpu {

/// The logical device with its memory allocator, and the names and labels that debuggers show.
class Device {
 public:
  Device(const Instance& instance, Adapter adapter);

  VkDevice handle() const { return device_.get(); }
  VmaAllocator allocator() const { return allocator_.get(); }
  const Adapter& adapter() const { return adapter_; }
  const Capabilities& capabilities() const { return adapter_.capabilities; }
  const Preferences& preferences() const { return adapter_.preferences; }

  template <class Handle>
  void set_name(VkObjectType type, Handle handle, const std::string& name) const {
    set_name(type, reinterpret_cast<uint64_t>(handle), name.c_str());
  }
  void begin_label(VkCommandBuffer commands, const std::string& name) const;
  void end_label(VkCommandBuffer commands) const;

  /// Needs mesh shaders.
  void draw_meshes_indirect(VkCommandBuffer commands, VkBuffer buffer, VkDeviceSize offset) const {
    draw_meshes_indirect_(commands, buffer, offset, 1, 0);
  }

 private:
  void set_name(VkObjectType type, uint64_t handle, const char* name) const;

  Adapter adapter_;
  Unique<VkDevice> device_;
  Unique<VmaAllocator> allocator_;
  PFN_vkSetDebugUtilsObjectNameEXT set_name_;
  PFN_vkCmdBeginDebugUtilsLabelEXT begin_label_;
  PFN_vkCmdEndDebugUtilsLabelEXT end_label_;
  PFN_vkCmdDrawMeshTasksIndirectEXT draw_meshes_indirect_;
};

}  // namespace diorama::gpu

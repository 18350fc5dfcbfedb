#pragma once

#include <mutex>
#include <string>
#include <vector>

#include "diorama/vulkan.hpp"
#include "gpu/vulkan.hpp"

namespace diorama::gpu {

/// What to tell a user whose machine has no usable device.
inline constexpr std::string_view driver_advice =
    "Install your GPU's Vulkan driver, or Mesa's CPU driver: the package mesa-vulkan-drivers, "
    "from bookworm-backports on Debian 12. 'scripts/install-dependencies driver' does that.";

/// The connection to the Vulkan loader, and the validation layer's messages.
class Instance {
 public:
  explicit Instance(bool validate, const WindowSurface* window = nullptr);
  /// It stays its maker's to destroy.
  explicit Instance(VkInstance borrowed);
  /// Messages that come too late to be thrown, such as leaks, go to standard error.
  ~Instance();
  Instance(const Instance&) = delete;
  Instance& operator=(const Instance&) = delete;

  VkInstance handle() const { return instance_.get(); }
  /// Null without a window.
  VkSurfaceKHR surface() const { return surface_.get(); }

  /// An entry point of VK_EXT_debug_utils, or null if that extension is absent.
  template <class Function>
  Function debug_function(const char* name) const {
    if (!has_debug_utils_) return nullptr;
    return reinterpret_cast<Function>(vkGetInstanceProcAddr(handle(), name));
  }

  /// Throws `Error` with the validation messages since the last call, if there are any.
  void throw_validation_messages();

 private:
  static VKAPI_ATTR VkBool32 VKAPI_CALL on_message(VkDebugUtilsMessageSeverityFlagBitsEXT severity,
                                                   VkDebugUtilsMessageTypeFlagsEXT type,
                                                   const VkDebugUtilsMessengerCallbackDataEXT* data,
                                                   void* self);
  void listen();

  std::mutex mutex_;
  std::vector<std::string> messages_;
  bool has_debug_utils_ = false;
  Unique<VkInstance> instance_;
  Unique<VkDebugUtilsMessengerEXT> messenger_;
  Unique<VkSurfaceKHR> surface_;
};

}  // namespace diorama::gpu

#include "gpu/loader.hpp"

#include <mutex>

#include <dlfcn.h>

#include "base/fail.hpp"
#include "gpu/vulkan.hpp"

namespace diorama::gpu {

void open_loader() {
  static std::mutex mutex;
  static bool is_open = false;
  const std::scoped_lock lock(mutex);
  if (is_open) return;
  void* const loader = dlopen("libvulkan.so.1", RTLD_NOW | RTLD_LOCAL);
  if (loader == nullptr) {
    check_room_for_driver("start Vulkan");
    fail(ErrorKind::unsupported, "no Vulkan loader was found; install the package libvulkan1");
  }
#ifdef __SANITIZE_ADDRESS__
  // tests/leaks.supp can name the layer only while it is loaded.
  dlopen("libVkLayer_khronos_validation.so", RTLD_NOW | RTLD_LOCAL | RTLD_NODELETE);
#endif
  const auto find = [&](const char* name) {
    void* const function = dlsym(loader, name);
    if (function == nullptr)
      fail(ErrorKind::unsupported, "the Vulkan loader is older than 1.3: it lacks {}", name);
    return function;
  };
#define DIORAMA_FIND(name) name = reinterpret_cast<PFN_##name>(find(#name));
  DIORAMA_VULKAN_FUNCTIONS(DIORAMA_FIND)
#undef DIORAMA_FIND
  is_open = true;
}

}  // namespace diorama::gpu

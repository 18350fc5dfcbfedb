#pragma once

#include "gpu/pipelines.hpp"
#include "gpu/uploader.hpp"

namespace diorama::gpu {

/// One open device and its services, each depending only on those above it. For one thread at a
/// time. Whatever it made must be destroyed before it.
struct Context {
  explicit Context(const DeviceSettings& settings, const WindowSurface* window = nullptr)
      : instance(settings.validate, window),
        device(instance, choose_adapter(instance, settings)),
        pipelines(device, layouts, settings.cache_folder) {}
  Context(const VulkanDevice& host, const DeviceSettings& settings)
      : instance(host.instance),
        device(instance, host, settings),
        pipelines(device, layouts, settings.cache_folder) {}
  ~Context() { timeline.shut_down(); }
  Context(const Context&) = delete;
  Context& operator=(const Context&) = delete;

  /// Submits everything recorded so far and waits for it.
  void flush() {
    uploader.finish();
    timeline.wait(batches.submit());
  }

  Instance instance;
  Device device;
  Timeline timeline{device};
  Resources resources{device, timeline};
  TextureTable textures{device, timeline};
  Layouts layouts{device, textures};
  Pipelines pipelines;
  Batches batches{device, timeline, resources, layouts};
  Uploader uploader{resources, batches};
};

}  // namespace diorama::gpu

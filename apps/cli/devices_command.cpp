#include <fmt/format.h>

#include "commands.hpp"

namespace diorama::cli {
namespace {

std::string_view name_of(DeviceType type) {
  switch (type) {
    case DeviceType::discrete_gpu: return "discrete GPU";
    case DeviceType::integrated_gpu: return "integrated GPU";
    case DeviceType::virtual_gpu: return "virtual GPU";
    case DeviceType::cpu: return "CPU";
    default: return "other";
  }
}

}  // namespace

void run(const DevicesRequest& /*request*/, Console& console) {
  const std::vector<DeviceInfo> devices = list_devices();
  for (size_t index = 0; index < devices.size(); ++index) {
    const DeviceInfo& device = devices[index];
    const char* const rays = device.has_ray_queries ? "with" : "without";
    const std::string verdict = device.suitable()
                                    ? fmt::format("suitable, {} ray queries", rays)
                                    : fmt::format("lacks {}", fmt::join(device.lacks, ", "));
    const std::string api =
        device.vulkan_version.empty() ? "no driver needed" : "Vulkan " + device.vulkan_version;
    console.result(fmt::format("{}: {}\n   {}, {}, {}\n   {}\n", index, device.name,
                               name_of(device.type), api, device.driver, verdict));
  }
  require_suitable_device(devices);
}

}  // namespace diorama::cli

#include "render/device_choice.hpp"

#include <cstdlib>

#include <absl/strings/match.h>
#include <absl/strings/numbers.h>
#include <glob.h>

#include "diorama/error.hpp"
#include "gpu/adapter.hpp"
#include "native/open_back_end.hpp"
#include "vulkan/open_back_end.hpp"

namespace diorama::render {
namespace {

/// Asking Vulkan loads every driver, and Mesa's for the CPU takes longer to load than many a
/// picture does to draw. Any GPU's driver has one of these files, unless the user has chosen a
/// driver.
bool may_have_gpu() {
  for (const char* choice : {"VK_DRIVER_FILES", "VK_ICD_FILENAMES", "VK_ADD_DRIVER_FILES"}) {
    if (std::getenv(choice) != nullptr) return true;
  }
  glob_t found{};
  const int result = glob("/dev/{dri/renderD,nvidia,nvhost,nvgpu,dxg,kgsl,mali}*",
                          GLOB_BRACE | GLOB_NOSORT, nullptr, &found);
  globfree(&found);
  return result != GLOB_NOMATCH;
}

/// None without a loader or a driver.
std::vector<DeviceInfo> vulkan_devices() try {
  return gpu::list_vulkan_devices();
} catch (const Error& error) {
  if (error.kind() != ErrorKind::unsupported) throw;
  return {};
}

bool has_suitable_gpu() {
  const auto is_gpu = [](const DeviceInfo& one) {
    return one.suitable() && one.type != DeviceType::cpu;
  };
  return may_have_gpu() && std::ranges::any_of(vulkan_devices(), is_gpu);
}

}  // namespace

std::unique_ptr<BackEnd> open_best_back_end(const DeviceSettings& settings) {
  const std::string& name = settings.device;
  const size_t colon = std::min(name.find(':'), name.size());
  if (absl::EqualsIgnoreCase(name.substr(0, colon), std::string(native_device_name)))
    return native::open_back_end(name.substr(std::min(colon + 1, name.size())),
                                 settings.ray_queries);
  size_t position = 0;
  const bool is_native =
      name.empty()
          ? !settings.validate && native::describe_processor().suitable() && !has_suitable_gpu()
          : absl::SimpleAtoi(name, &position) && position == vulkan_devices().size();
  return is_native ? native::open_back_end({}, settings.ray_queries)
                   : vulkan::open_back_end(settings);
}

}  // namespace diorama::render

namespace diorama {

std::vector<DeviceInfo> list_devices() {
  std::vector<DeviceInfo> devices = render::vulkan_devices();
  devices.push_back(render::native::describe_processor());
  return devices;
}

}  // namespace diorama

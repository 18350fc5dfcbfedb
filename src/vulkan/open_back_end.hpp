#pragma once

#include "plan/back_end.hpp"

namespace diorama::render::vulkan {

/// Opens the Vulkan device that `settings` choose.
std::unique_ptr<BackEnd> open_back_end(const DeviceSettings& settings);

}  // namespace diorama::render::vulkan

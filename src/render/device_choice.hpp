#pragma once

#include "plan/back_end.hpp"

namespace diorama::render {

/// Opens the device that `settings` name, or else the best for them.
std::unique_ptr<BackEnd> open_best_back_end(const DeviceSettings& settings);

}  // namespace diorama::render

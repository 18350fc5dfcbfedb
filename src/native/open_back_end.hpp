#pragma once

#include "native/instruction_sets.hpp"
#include "plan/back_end.hpp"

namespace diorama::render::native {

/// The processor, as a device that needs no driver.
DeviceInfo describe_processor();

/// With the fastest instruction set, or with the one whose name is `instruction_set` in any letter
/// case. Throws `Error` if the processor has none such.
std::unique_ptr<BackEnd> open_back_end(std::string_view instruction_set, bool traces_rays);

}  // namespace diorama::render::native

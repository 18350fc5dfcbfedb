#pragma once

#include <string_view>

namespace diorama {

/// The version of the library that is running, such as "1.2.3".
std::string_view version();

}  // namespace diorama

#pragma once

#include <string_view>

#pragma GCC visibility push(default)
namespace diorama {

/// The version of the library that is running, such as "1.2.3".
std::string_view version();

}  // namespace diorama
#pragma GCC visibility pop

#pragma once

#include <variant>

#include "diorama/options.hpp"

namespace diorama::render {

/// Where an option lives in an `Options`, in the order of `OptionType`.
using OptionField = std::variant<bool*, int*, float*, glm::vec3*, uint8_t*>;

struct OptionRow {
  OptionInfo info;
  OptionField (*field)(Options&);
};

std::span<const OptionRow> option_rows();

}  // namespace diorama::render

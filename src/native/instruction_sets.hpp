#pragma once

#include "native/frame/kernels.hpp"

namespace diorama::render::native {

struct InstructionSet {
  std::string name;
  const Kernels* kernels = nullptr;
};

/// Those that this build has and this processor can run, the fastest first.
std::vector<InstructionSet> usable_instruction_sets();

}  // namespace diorama::render::native

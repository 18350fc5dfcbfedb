#pragma once

#include "native/frame/kernels.hpp"

namespace diorama::render::native {

struct InstructionSet {
  std::string name;         ///< The usual one, such as "AVX-512".
  std::string target_name;  ///< Highway's, such as "AVX3".
  const Kernels* kernels = nullptr;
};

/// Those that this build has and this processor can run, the fastest first.
std::vector<InstructionSet> usable_instruction_sets();

}  // namespace diorama::render::native

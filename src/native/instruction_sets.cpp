#include "native/instruction_sets.hpp"

#include <hwy/targets.h>

namespace diorama::render::native {

// The build defines DIORAMA_INSTRUCTION_SETS as X(AVX2) X(SSE4) and so on.
#define X(set)                    \
  namespace N_##set {             \
    extern const Kernels kernels; \
  }
DIORAMA_INSTRUCTION_SETS
#undef X

std::vector<InstructionSet> usable_instruction_sets() {
  const int64_t supported = hwy::SupportedTargets();
  std::vector<InstructionSet> usable;
  const auto offer = [&](int64_t target, const Kernels& kernels) {
    const char* const name = hwy::TargetName(target);
    if ((supported & target) != 0)
      usable.push_back({target == HWY_AVX3 ? "AVX-512" : name, name, &kernels});
  };
#define X(set) offer(HWY_##set, N_##set::kernels);
  DIORAMA_INSTRUCTION_SETS
#undef X
  return usable;
}

}  // namespace diorama::render::native

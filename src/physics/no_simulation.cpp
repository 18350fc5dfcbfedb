#ifndef DIORAMA_WITH_BULLET

#include "base/fail.hpp"
#include "physics/simulation.hpp"

namespace diorama {

bool has_ragdolls() { return false; }

std::unique_ptr<physics::Simulation> physics::make_simulation(const Skeleton& /*skeleton*/,
                                                              std::span<const Rigid> /*frames*/,
                                                              const RagdollOptions& /*options*/) {
  fail(ErrorKind::unsupported,
       "ragdolls need Bullet, and this library was built with DIORAMA_WITH_BULLET=OFF");
}

}  // namespace diorama

#endif

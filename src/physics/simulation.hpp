#pragma once

#include "physics/skeleton.hpp"

namespace diorama::physics {

enum class Role : uint8_t {
  guided,  ///< It is where the clip puts it, and nothing pushes it.
  free,
  held,  ///< It hangs from a free bone, and keeps the clip's angle to its parent.
};

/// Rigid bodies for a skeleton's bones. All frames are those of the bones' nodes, in the world.
class Simulation {
 public:
  virtual ~Simulation() = default;

  /// Gives each bone its role, and tells the joints of the clip's pose.
  virtual void direct(std::span<const Role> roles, std::span<const Rigid> clip) = 0;

  /// Takes one time step, at whose end the guided bones lie at `guides`.
  virtual void step(std::span<const Rigid> guides) = 0;

  /// Puts the guided bones at `guides` without giving them any speed.
  virtual void jump(std::span<const Rigid> guides) = 0;

  virtual Rigid frame(size_t bone) const = 0;
  virtual bool is_at_rest() const = 0;
};

/// All bones start out guided, at `frames`. Throws `Error` in a library without Bullet.
std::unique_ptr<Simulation> make_simulation(const Skeleton& skeleton, std::span<const Rigid> frames,
                                            const RagdollOptions& options);

}  // namespace diorama::physics

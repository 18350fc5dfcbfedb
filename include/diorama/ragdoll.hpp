#pragma once

#include <memory>
#include <optional>
#include <span>
#include <vector>

#include "diorama/scene.hpp"

#pragma GCC visibility push(default)
namespace diorama {

/// Lengths are in the scene's units.
struct RagdollOptions {
  glm::dvec3 gravity{0.0, -9.81, 0.0};  ///< In units a second squared.
  /// The Y of a level plane. By default it lies under the lowest bone; minus infinity is none.
  std::optional<double> ground_height;
  double friction = 0.8;  ///< Coulomb's coefficient; not negative.
  /// From 0 to 1: the share of its speed that a bone loses in a second.
  double damping = 0.1;
  /// How quickly joints return to the clip's pose, in hertz. 0 is limp.
  double stiffness = 0.0;
  /// How far a bone may swing about each of two axes, and twist, in radians up to 1.4. They count
  /// from its pose when its simulation began, or with any stiffness from the clip's.
  double swing_limit = 0.8;
  double twist_limit = 0.3;
  /// The seconds in which a bone that is given back to the clip goes nearly all of its way there.
  double recovery_time = 0.5;
  double time_step = 1.0 / 240;  ///< Of the simulation, in seconds.
};

/// The points within `radius` of a segment, in metres.
struct Capsule {
  glm::dvec3 from{0.0};
  glm::dvec3 to{0.0};
  double radius = 0.0;
};

/// False if the library was built without Bullet.
bool has_ragdolls();

/// Lets the bones of a skeleton fall. Each follows either the simulation or the clip, which here
/// is whatever else poses its node, and keeps its velocity when it changes from one to the other.
/// At first all follow the clip. It keeps no reference to the scene; give every call the same one.
class Ragdoll {
 public:
  /// Fits a capsule to the vertices of each joint, or without a mesh to its bone. Throws `Error`
  /// for unfit options, a skin without joints, or a library without Bullet.
  Ragdoll(const Scene& scene, SkinId skin, const RagdollOptions& options = {});
  ~Ragdoll();
  Ragdoll(Ragdoll&& other) noexcept;
  Ragdoll& operator=(Ragdoll&& other) noexcept;

  /// Each parent before its children.
  std::span<const NodeId> bones() const;

  /// These throw `Error` if `bone` is none of `bones`.
  void set_simulated(NodeId bone, bool simulated);
  bool is_simulated(NodeId bone) const;
  void set_all_simulated(bool simulated);

  /// Lets `seconds` pass and poses the scene. Call it in every frame, after `Player::update`. It
  /// only turns bones, and moves the roots. Throws `Error` if a bone's node has been erased.
  void update(Scene& scene, double seconds);

  /// Whether it has stopped moving the bones.
  bool is_at_rest() const;

  /// Of each bone, in the world.
  std::vector<Capsule> capsules() const;

 private:
  class Engine;
  std::unique_ptr<Engine> engine_;
};

}  // namespace diorama
#pragma GCC visibility pop

#include "diorama/ragdoll.hpp"

#include <algorithm>
#include <cmath>

#include "base/fail.hpp"
#include "physics/bone_state.hpp"
#include "physics/simulation.hpp"

namespace diorama {
namespace {

using physics::BoneState;
using physics::Rigid;
using physics::Role;

void check(const RagdollOptions& options) {
  const auto within = [](const char* name, double value, double low, double high) {
    if (!(value >= low && value <= high))
      fail(ErrorKind::usage, "a ragdoll's {} must be from {} to {}, not {}", name, low, high,
           value);
  };
  within("gravity", glm::length(options.gravity), 0, 1e12);
  within("friction", options.friction, 0, 10);
  within("damping", options.damping, 0, 1);
  within("stiffness", options.stiffness, 0, 100);
  within("swing limit", options.swing_limit, 0, 1.4);
  within("twist limit", options.twist_limit, 0, 1.4);
  within("recovery time", options.recovery_time, 0, 3600);
  within("time step", options.time_step, 1e-5, 0.1);
  if (std::isnan(options.ground_height.value_or(0)))
    fail(ErrorKind::usage, "a ragdoll's ground has no height");
}

}  // namespace

class Ragdoll::Engine {
 public:
  Engine(const Scene& scene, SkinId skin, const RagdollOptions& options)
      : options_(options), skeleton_(physics::make_skeleton(scene, skin)) {
    for (const physics::Bone& bone : skeleton_.bones) {
      nodes.push_back(bone.node);
      states.push_back({scene.nodes.local(bone.node), scene.nodes.local(bone.node)});
    }
    guides_ = find_frames(scene);
    simulation_ = make_simulation(skeleton_, guides_, options);
  }

  size_t index_of(NodeId node) const {
    const auto found = std::ranges::find(nodes, node);
    if (found == nodes.end()) fail(ErrorKind::usage, "the node is no bone of this ragdoll");
    return found - nodes.begin();
  }

  void set_simulated(BoneState& state, bool simulated) const {
    if (std::exchange(state.is_simulated, simulated) && !simulated)
      state.recovery_left = 3 * options_.recovery_time;
  }

  void update(Scene& scene, double seconds) {
    if (!(seconds >= 0) || std::isinf(seconds))
      fail(ErrorKind::usage, "cannot let {} seconds pass", seconds);
    if (!std::ranges::all_of(nodes, [&](NodeId node) { return scene.nodes.contains(node); }))
      fail(ErrorKind::usage, "a bone of the ragdoll has been erased");
    for (size_t bone = 0; bone < nodes.size(); ++bone) {
      BoneState& state = states[bone];
      state.read_clip(scene.nodes.local(nodes[bone]));
      if (!state.is_simulated) state.recover(seconds, options_.recovery_time);
      write(scene, bone, state.is_simulated ? state.clip : state.with_offset());
    }
    const std::vector<Rigid> earlier = std::exchange(guides_, find_frames(scene));
    simulation_->direct(find_roles(), guides_);
    simulate(earlier, seconds);
    take_results(scene, seconds);
    for (size_t bone = 0; bone < nodes.size(); ++bone)
      write(scene, bone, states[bone].with_offset());
  }

  bool is_at_rest() const {
    return simulation_->is_at_rest() && std::ranges::all_of(states, [](const BoneState& state) {
             return state.is_simulated || state.recovery_left == 0;
           });
  }

  std::vector<Capsule> capsules() const {
    std::vector<Capsule> placed;
    for (const physics::Bone& bone : skeleton_.bones) {
      const Rigid frame = simulation_->frame(placed.size());
      placed.push_back({frame * bone.capsule.from, frame * bone.capsule.to, bone.capsule.radius});
    }
    return placed;
  }

  std::vector<NodeId> nodes;
  std::vector<BoneState> states;

 private:
  void write(Scene& scene, size_t bone, const Transform& local) {
    states[bone].written = local;
    if (scene.nodes.local(nodes[bone]) != local) scene.nodes.set_local(nodes[bone], local);
  }

  std::vector<Rigid> find_frames(const Scene& scene) const {
    std::vector<Rigid> frames;
    frames.reserve(nodes.size());
    for (const NodeId node : nodes) frames.push_back(physics::frame_of(scene.nodes, node));
    return frames;
  }

  std::vector<Role> find_roles() const {
    std::vector<Role> roles;
    for (const physics::Bone& bone : skeleton_.bones) {
      const bool hangs = bone.parent && roles[*bone.parent] != Role::guided;
      roles.push_back(hangs ? Role::held : Role::guided);
      if (states[roles.size() - 1].is_simulated) roles.back() = Role::free;
    }
    return roles;
  }

  /// Takes the whole steps that fit, while the guides move evenly from `earlier`.
  void simulate(std::span<const Rigid> earlier, double seconds) {
    if (seconds == 0) return simulation_->jump(guides_);
    std::vector<Rigid> between(guides_.size());
    for (lag_ += seconds; lag_ >= options_.time_step * (1 - 1e-6);) {
      lag_ -= options_.time_step;
      const double share = 1 - lag_ / seconds;
      for (size_t i = 0; i < between.size(); ++i) {
        between[i] = {glm::normalize(glm::slerp(earlier[i].rotation, guides_[i].rotation, share)),
                      glm::mix(earlier[i].translation, guides_[i].translation, share)};
      }
      simulation_->step(between);
    }
  }

  /// Only roots take the simulation's position, so no error of the solver can stretch a bone.
  void take_results(const Scene& scene, double seconds) {
    std::vector<glm::dquat> turns;  // In the world, from each bone's guide to its result.
    for (const physics::Bone& bone : skeleton_.bones) {
      const size_t index = turns.size();
      const glm::dquat inherited = bone.parent ? turns[*bone.parent] : glm::dquat(1, 0, 0, 0);
      turns.push_back(inherited);
      BoneState& state = states[index];
      if (!state.is_simulated) continue;
      const Rigid result = simulation_->frame(index);
      turns.back() = result.rotation * glm::conjugate(guides_[index].rotation);

      const NodeId parent = scene.nodes.parent(bone.node);
      const Affine above = parent ? scene.nodes.world(parent) : Affine();
      const Transform parts = to_transform(above);
      glm::dvec3 turn = glm::conjugate(glm::normalize(glm::dquat(parts.rotation))) *
                        physics::to_vector(glm::conjugate(inherited) * turns.back());
      if (parts.scale.x < 0) turn *= glm::dvec3(1, -1, -1);  // A mirror reverses rotations.
      const glm::dvec3 shift = bone.parent
                                   ? glm::dvec3(0)
                                   : inverse(above) * result.translation - state.clip.translation;
      if (!std::isfinite(glm::length(turn) + glm::length(shift))) continue;
      state.turn.set(turn, seconds);
      state.shift.set(shift, seconds);
    }
  }

  RagdollOptions options_;
  physics::Skeleton skeleton_;
  std::unique_ptr<physics::Simulation> simulation_;
  std::vector<Rigid> guides_;
  double lag_ = 0.0;  // The time that has passed and is not yet simulated.
};

Ragdoll::Ragdoll(const Scene& scene, SkinId skin, const RagdollOptions& options) {
  check(options);
  engine_ = std::make_unique<Engine>(scene, skin, options);
}

Ragdoll::~Ragdoll() = default;
Ragdoll::Ragdoll(Ragdoll&& other) noexcept = default;
Ragdoll& Ragdoll::operator=(Ragdoll&& other) noexcept = default;

std::span<const NodeId> Ragdoll::bones() const { return engine_->nodes; }

void Ragdoll::set_simulated(NodeId bone, bool simulated) {
  engine_->set_simulated(engine_->states[engine_->index_of(bone)], simulated);
}

bool Ragdoll::is_simulated(NodeId bone) const {
  return engine_->states[engine_->index_of(bone)].is_simulated;
}

void Ragdoll::set_all_simulated(bool simulated) {
  for (BoneState& state : engine_->states) engine_->set_simulated(state, simulated);
}

void Ragdoll::update(Scene& scene, double seconds) { engine_->update(scene, seconds); }

bool Ragdoll::is_at_rest() const { return engine_->is_at_rest(); }

std::vector<Capsule> Ragdoll::capsules() const { return engine_->capsules(); }

}  // namespace diorama

#ifdef DIORAMA_WITH_BULLET

#include <algorithm>
#include <deque>
#include <numbers>

#include <btBulletDynamicsCommon.h>

#include "physics/simulation.hpp"

namespace diorama::physics {
namespace {

/// Bullet's tolerances suit things of about this size, so every skeleton is scaled to it.
constexpr double skeleton_size = 8.0;

btVector3 to_bullet(const glm::vec3& v) { return {v.x, v.y, v.z}; }

/// The frame at the middle of a capsule, with X along it.
Rigid frame_along(const Capsule& capsule) {
  const glm::dvec3 along = capsule.to - capsule.from;
  return {glm::length(along) > 1e-6 * capsule.radius
              ? glm::dquat(glm::dvec3(1, 0, 0), glm::normalize(along))
              : glm::dquat(1, 0, 0, 0),
          (capsule.from + capsule.to) / 2.0};
}

struct Body {
  Body(const Bone& bone, double scale)
      : shape(static_cast<float>(bone.capsule.radius * scale),
              static_cast<float>(glm::distance(bone.capsule.from, bone.capsule.to) * scale)),
        rigid(0, nullptr, &shape),
        node_from_body(frame_along(bone.capsule)),
        is_solid(bone.is_solid) {
    // The solver cannot hang heavy bodies from light ones, or from ones that spin too easily.
    const float volume = 4 * shape.getRadius() * shape.getRadius() *
                         (shape.getRadius() + 1.5F * shape.getHalfHeight());
    mass = is_solid ? std::clamp(4 * volume, 1.0F, 6.0F) : 1;
    shape.calculateLocalInertia(mass, inertia);
    inertia.setMax(btVector3(1, 1, 1) * std::max(0.3F * mass, inertia[inertia.maxAxis()] / 3));
  }

  btCapsuleShapeX shape;
  btRigidBody rigid;
  Rigid node_from_body;
  bool is_solid;
  float mass = 1;
  btVector3 inertia{0, 0, 0};
  Role role = Role::guided;
  std::optional<size_t> parent;
  std::unique_ptr<btGeneric6DofSpring2Constraint> joint;
  float load = 0;  // The inertia, about the joint, of it and all that hangs from it.
};

class BulletSimulation final : public Simulation {
 public:
  BulletSimulation(const Skeleton& skeleton, std::span<const Rigid> frames,
                   const RagdollOptions& options)
      : options_(options),
        origin_(skeleton.bounds.center()),
        scale_(skeleton_size / glm::length(skeleton.bounds.size())) {
    world_.setGravity(to_bullet(options.gravity * scale_));
    world_.getSolverInfo().m_numIterations = 40;
    add_ground(options.ground_height.value_or(skeleton.bounds.min.y));
    for (const Bone& bone : skeleton.bones) bodies_.emplace_back(bone, scale_).parent = bone.parent;
    jump(frames);
    for (size_t bone = 0; bone < bodies_.size(); ++bone) add_body(bone, frames);
  }

  ~BulletSimulation() override {
    for (const Body& body : bodies_) {
      if (body.joint) world_.removeConstraint(body.joint.get());
    }
  }
  BulletSimulation(const BulletSimulation&) = delete;
  BulletSimulation& operator=(const BulletSimulation&) = delete;

  void direct(std::span<const Role> roles, std::span<const Rigid> clip) override {
    bool is_disturbed = false;
    for (size_t bone = 0; bone < bodies_.size(); ++bone) {
      Body& body = bodies_[bone];
      const bool is_new = body.role != roles[bone];
      if (is_new) set_role(body, roles[bone]);
      const bool is_limp = body.role == Role::free && options_.stiffness == 0;
      if (body.joint && (is_new || !is_limp)) center_joint(body, clip[bone], clip[*body.parent]);
      is_disturbed |=
          is_new || (!is_limp && (last_clip_.empty() || last_clip_[bone] != clip[bone]));
    }
    last_clip_.assign(clip.begin(), clip.end());
    if (!is_disturbed) return;
    for (Body& body : bodies_) body.rigid.activate();
  }

  void step(std::span<const Rigid> guides) override {
    for (size_t bone = 0; bone < bodies_.size(); ++bone) {
      Body& body = bodies_[bone];
      if (body.role == Role::guided) body.rigid.setWorldTransform(place(body, guides[bone]));
      if (body.role == Role::free && body.joint) pull_joint(body);
    }
    world_.stepSimulation(static_cast<float>(options_.time_step), 0);
  }

  void jump(std::span<const Rigid> guides) override {
    for (size_t bone = 0; bone < bodies_.size(); ++bone) {
      Body& body = bodies_[bone];
      if (body.role != Role::guided) continue;
      body.rigid.setWorldTransform(place(body, guides[bone]));
      body.rigid.setInterpolationWorldTransform(body.rigid.getWorldTransform());
    }
  }

  Rigid frame(size_t bone) const override {
    const btTransform& placed = bodies_[bone].rigid.getWorldTransform();
    const btQuaternion q = placed.getRotation();
    const btVector3& at = placed.getOrigin();
    return Rigid{glm::normalize(glm::dquat(q.w(), q.x(), q.y(), q.z())),
                 glm::dvec3(at.x(), at.y(), at.z()) / scale_ + origin_} *
           bodies_[bone].node_from_body.inverse();
  }

  bool is_at_rest() const override {
    return std::ranges::none_of(bodies_, [](const Body& body) {
      return body.role != Role::guided && body.rigid.isActive();
    });
  }

 private:
  btTransform scaled(const Rigid& rigid) const {
    const glm::quat q = rigid.rotation;
    return btTransform({q.x, q.y, q.z, q.w}, to_bullet(rigid.translation * scale_));
  }

  btTransform place(const Body& body, const Rigid& frame) const {
    return scaled(Rigid{.translation = -origin_} * frame * body.node_from_body);
  }

  void add_ground(double height) {
    if (!std::isfinite(height)) return;
    ground_.setWorldTransform(scaled({.translation = {0, height - origin_.y, 0}}));
    ground_.setFriction(1);
    world_.addRigidBody(&ground_);
  }

  void add_body(size_t bone, std::span<const Rigid> frames) {
    Body& body = bodies_[bone];
    const auto damping = static_cast<float>(options_.damping);
    body.rigid.setDamping(damping, damping);
    body.rigid.setFriction(static_cast<float>(options_.friction));
    body.rigid.setRollingFriction(0.02F);
    body.rigid.setSleepingThresholds(0.15F, 0.3F);
    set_role(body, Role::guided);
    // Bones that touch from the start would push each other for ever.
    for (size_t other = 0; other < bone; ++other) {
      const btBroadphaseProxy& a = *body.rigid.getBroadphaseHandle();
      const btBroadphaseProxy& b = *bodies_[other].rigid.getBroadphaseHandle();
      if (!TestAabbAgainstAabb2(a.m_aabbMin, a.m_aabbMax, b.m_aabbMin, b.m_aabbMax)) continue;
      body.rigid.setIgnoreCollisionCheck(&bodies_[other].rigid, true);
      bodies_[other].rigid.setIgnoreCollisionCheck(&body.rigid, true);
    }
    const glm::dvec3 center = frames[bone] * body.node_from_body.translation;
    for (std::optional<size_t> above = bone; above; above = bodies_[*above].parent) {
      const double lever = glm::distance(center, frames[*above].translation) * scale_;
      bodies_[*above].load += body.inertia.x() + body.mass * static_cast<float>(lever * lever);
    }
    if (!body.parent) return;
    body.joint = std::make_unique<btGeneric6DofSpring2Constraint>(
        bodies_[*body.parent].rigid, body.rigid, btTransform::getIdentity(),
        btTransform::getIdentity());
    body.joint->setEnabled(false);
    world_.addConstraint(body.joint.get(), true);
  }

  /// Bullet derives a guided body's velocity from its steps, so it has one when it is let go.
  void set_role(Body& body, Role role) {
    body.role = role;
    const bool is_guided = role == Role::guided;
    btRigidBody& rigid = body.rigid;
    world_.removeRigidBody(&rigid);
    rigid.setMassProps(is_guided ? 0 : body.mass, is_guided ? btVector3(0, 0, 0) : body.inertia);
    rigid.updateInertiaTensor();
    rigid.setCollisionFlags(is_guided ? btCollisionObject::CF_KINEMATIC_OBJECT : 0);
    rigid.forceActivationState(is_guided ? DISABLE_DEACTIVATION : ACTIVE_TAG);
    rigid.setInterpolationWorldTransform(rigid.getWorldTransform());
    const int group =
        is_guided ? btBroadphaseProxy::StaticFilter : btBroadphaseProxy::DefaultFilter;
    const int others = is_guided ? btBroadphaseProxy::DefaultFilter : btBroadphaseProxy::AllFilter;
    world_.addRigidBody(&rigid, group, body.is_solid ? others : 0);
    if (!body.joint) return;

    const bool is_free = role == Role::free;
    const btVector3 limits =
        to_bullet(glm::dvec3(options_.twist_limit, options_.swing_limit, options_.swing_limit) *
                  (is_free ? 1.0 : 0.0));
    body.joint->setEnabled(!is_guided);
    body.joint->setAngularLowerLimit(-limits);
    body.joint->setAngularUpperLimit(limits);
    for (int axis = 3; axis < 6; ++axis) {
      body.joint->enableMotor(axis, is_free);
      body.joint->setServo(axis, options_.stiffness > 0);
    }
  }

  void center_joint(Body& body, const Rigid& own, const Rigid& of_parent) {
    const Rigid node_from_joint{body.node_from_body.rotation};
    const Rigid parent_body = of_parent * bodies_[*body.parent].node_from_body;
    body.joint->setFrames(scaled(parent_body.inverse() * own * node_from_joint),
                          scaled(body.node_from_body.inverse() * node_from_joint));
  }

  /// A motor with a spring's force is stable at any stiffness. At rest it is the joint's friction.
  void pull_joint(Body& body) const {
    const auto rate = static_cast<float>(2 * std::numbers::pi * options_.stiffness);
    const float friction = 0.02F * world_.getGravity().length() * std::sqrt(body.load * body.mass);
    for (int axis = 0; axis < 3; ++axis) {
      const float angle = std::abs(body.joint->getAngle(axis));
      body.joint->setTargetVelocity(3 + axis, rate * angle);
      body.joint->setMaxMotorForce(3 + axis, friction + body.load * rate * rate * angle);
    }
  }

  RagdollOptions options_;
  glm::dvec3 origin_;
  double scale_;
  std::vector<Rigid> last_clip_;
  btStaticPlaneShape plane_{{0, 1, 0}, 0};
  btRigidBody ground_{0, nullptr, &plane_};
  std::deque<Body> bodies_;
  btDefaultCollisionConfiguration configuration_;
  btCollisionDispatcher dispatcher_{&configuration_};
  btDbvtBroadphase broadphase_;
  btSequentialImpulseConstraintSolver solver_;
  btDiscreteDynamicsWorld world_{&dispatcher_, &broadphase_, &solver_, &configuration_};
};

}  // namespace

std::unique_ptr<Simulation> make_simulation(const Skeleton& skeleton, std::span<const Rigid> frames,
                                            const RagdollOptions& options) {
  return std::make_unique<BulletSimulation>(skeleton, frames, options);
}

}  // namespace diorama::physics

bool diorama::has_ragdolls() { return true; }

#endif

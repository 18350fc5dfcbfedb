#include "formats/fbx/models.hpp"

#include <absl/container/flat_hash_set.h>

#include "formats/limits.hpp"
#include "formats/text.hpp"

namespace diorama::fbx {
namespace {

/// Numbers the second "leg" as "leg001".
class UniqueNames {
 public:
  std::string operator()(const std::string& wanted) {
    std::string name = wanted;
    while (!repeats_.try_emplace(name, 0).second)
      name = fmt::format("{}{:03}", wanted, ++repeats_[wanted]);
    return name;
  }

 private:
  absl::flat_hash_map<std::string, uint32_t> repeats_;
};

bool belongs_to_viewport(const Object& model) {
  return model.subclass == "CameraSwitcher" ||
         (model.subclass == "Camera" && model.name.starts_with("Producer "));
}

Inheritance inheritance_of(const Object& model) {
  const double type = model.properties.number("InheritType", 1);
  if (type == 0) return Inheritance::along_own_axes;
  return type == 2 ? Inheritance::not_from_parent : Inheritance::as_matrix;
}

class ModelLister {
 public:
  explicit ModelLister(const Document& document) : document_(document) {}

  std::deque<Model> list() {
    std::vector<const Object*> all;
    absl::flat_hash_set<const Object*> children;
    for (const Object& object : document_.objects()) {
      if (object.record.name != "Model" || belongs_to_viewport(object)) continue;
      all.push_back(&object);
      for (const Object* child : object.attached("Model")) children.insert(child);
    }
    check_node_count(all.size());
    for (const Object* model : all) {
      if (!children.contains(model)) add_subtree(*model);
    }
    for (const Object* model : all) {
      if (!listed_.contains(model)) fail("its node {} is its own ancestor", quote(model->name));
    }
    return std::move(models_);
  }

 private:
  void add_subtree(const Object& root) {
    constexpr size_t bytes_per_node = 512;
    std::vector<Model> pending{{root}};
    while (!pending.empty()) {
      Model next = std::move(pending.back());
      pending.pop_back();
      const Object& object = next.object;
      if (!listed_.insert(&object).second) continue;
      document_.context.budget.allocate(bytes_per_node);
      next.name = unique_(object.name);
      if (next.parent != nullptr) next.inheritance = inheritance_of(object);
      const Model& model = models_.emplace_back(std::move(next));
      const std::vector<const Object*> children = object.attached("Model");
      for (size_t i = children.size(); i-- > 0;) {
        pending.push_back({.object = *children[i],
                           .parent = &model,
                           .is_coarser_level = i > 0 && object.subclass == "LodGroup"});
      }
    }
  }

  const Document& document_;
  std::deque<Model> models_;
  absl::flat_hash_set<const Object*> listed_;
  UniqueNames unique_;
};

glm::dvec3 own_scale(const Model& model, const Moment& moment) {
  return moment.vector(model.object, "Lcl Scaling", 1);
}

/// The scale that a model's world transform ends in, and the part of it that comes from above.
struct Scales {
  glm::dvec3 total{1.0};
  glm::dvec3 inherited{1.0};
};

/// `above` is the parent's.
glm::dvec3 inherited_scale(Inheritance inheritance, const Scales& above) {
  if (inheritance == Inheritance::as_matrix) return glm::dvec3(1);
  return inheritance == Inheritance::along_own_axes ? above.total : above.inherited;
}

/// 0 where there is none.
glm::dvec3 reciprocal(const glm::dvec3& scale) {
  return glm::mix(1.0 / scale, glm::dvec3(0), glm::lessThan(glm::abs(scale), glm::dvec3(1e-20)));
}

glm::dmat3 scaling(const glm::dvec3& scale) {
  return {scale.x, 0, 0, 0, scale.y, 0, 0, 0, scale.z};
}

bool is_moderate(const glm::dvec3& vector) { return glm::length(vector) < 1e18; }

Transform finite_or_identity(const Transform& transform) {
  const bool is_usable = is_moderate(transform.translation) && is_moderate(transform.scale) &&
                         std::isfinite(glm::length(transform.rotation));
  return is_usable ? transform : Transform();
}

}  // namespace

std::deque<Model> list_models(const Document& document) { return ModelLister(document).list(); }

bool Placement::may_shear() const {
  return glm::distance(cancelled_scale, glm::dvec3(cancelled_scale.x)) >
         1e-5 * std::abs(cancelled_scale.x);
}

Transform Placement::joined() const {
  const glm::dvec3 inverse = reciprocal(cancelled_scale);
  const Transform plain = finite_or_identity({translation, rotation, scale * inverse.x});
  if (!may_shear()) return plain;
  const glm::dmat3 linear = scaling(inverse) * glm::mat3_cast(rotation) * scaling(scale);
  const bool is_usable = is_moderate(linear[0]) && is_moderate(linear[1]) && is_moderate(linear[2]);
  return is_usable ? to_transform({linear, plain.translation}) : Transform();
}

std::array<Transform, 2> Placement::split() const {
  return {finite_or_identity({.scale = reciprocal(cancelled_scale)}),
          finite_or_identity({translation * cancelled_scale, rotation, scale})};
}

std::vector<const Model*> scale_sources(const Model& model) {
  constexpr size_t most = 256;  // Or a long chain would take quadratic time.
  std::vector<const Model*> sources;
  for (const Model* child = &model;
       child->inheritance != Inheritance::as_matrix && sources.size() < most;
       child = child->parent) {
    sources.push_back(child->parent);
  }
  return sources;
}

// The chain is T · Roff · Rp · Rpre · R · Rpost⁻¹ · Rp⁻¹ · Soff · Sp · S · Sp⁻¹.
Placement placement_of(const Model& model, const Moment& moment) {
  const auto vector = [&](std::string_view name) { return moment.vector(model.object, name); };
  const Properties& saved = model.object.properties;
  Placement placement;
  if (saved.number("RotationActive", 1) != 0 && saved.number("RotationSpaceForLimitOnly") == 0) {
    const auto order = static_cast<int>(std::clamp(saved.number("RotationOrder"), 0.0, 6.0));
    placement.rotation = from_euler(vector("PreRotation")) * moment.rotation(model.object, order) *
                         glm::conjugate(from_euler(vector("PostRotation")));
  } else {
    placement.rotation = moment.rotation(model.object, 0);
  }
  placement.scale = own_scale(model, moment);
  const glm::dvec3 pivot = vector("RotationPivot");
  placement.translation = vector("Lcl Translation") + vector("RotationOffset") + pivot +
                          placement.rotation * (vector("ScalingOffset") - pivot +
                                                (1.0 - placement.scale) * vector("ScalingPivot"));

  const std::vector<const Model*> sources = scale_sources(model);
  Scales above;
  for (size_t i = sources.size(); i-- > 0;) {
    above.inherited = inherited_scale(sources[i]->inheritance, above);
    above.total = above.inherited * own_scale(*sources[i], moment);
  }
  placement.scale *= inherited_scale(model.inheritance, above);
  placement.cancelled_scale = above.total;
  return placement;
}

Affine geometric_transform(const Object& model) {
  const Properties& saved = model.properties;
  return to_affine(finite_or_identity({saved.vector("GeometricTranslation"),
                                       from_euler(saved.vector("GeometricRotation")),
                                       saved.vector("GeometricScaling", 1)}));
}

}  // namespace diorama::fbx

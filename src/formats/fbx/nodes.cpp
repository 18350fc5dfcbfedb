#include "formats/fbx/nodes.hpp"

namespace diorama::fbx {
namespace {

/// From the file's axes to the scene's.
glm::mat3 declared_axes(const Properties& settings) {
  glm::mat3 axes(0);
  for (int row = 0; const std::string name : {"CoordAxis", "UpAxis", "FrontAxis"}) {
    const auto column = static_cast<int>(std::clamp(settings.number(name, row), 0.0, 2.0));
    axes[column][row++] = settings.number(name + "Sign", 1) < 0 ? -1 : 1;
  }
  return glm::determinant(axes) != 0 ? axes : glm::mat3(1);
}

/// A model may decline to inherit visibility, whereas a hidden node always hides its subtree.
struct Visibility {
  bool own = true;
  bool effective = true;
  bool subtree_shows = false;  // It or some descendant is effectively visible.
};

class NodeBuilder {
 public:
  NodeBuilder(const std::deque<Model>& models, const Document& document, Scene& scene)
      : models_(models), document_(document), scene_(scene) {
    for (size_t number = 0; const Model& model : models) numbers_[&model.object] = number++;
    find_visibility();
  }

  std::vector<PlacedModel> build(const Meshes& meshes) {
    const glm::mat3 axes = declared_axes(document_.settings());
    const auto metres = static_cast<float>(metres_per_unit(document_));
    const bool keeps_axes = document_.context.options.up.has_value();
    const NodeId root =
        scene_.nodes.add({"RootNode"}, to_transform({(keeps_axes ? glm::mat3(1) : axes) * metres}));
    for (const Model& model : models_) {
      PlacedModel& placed = add_model(model, root);
      if (const auto found = meshes.by_model.find(&model); found != meshes.by_model.end())
        attach_mesh(placed, found->second);
      attach_optics(placed, glm::transpose(axes)[1]);
    }
    add_skins();
    return std::move(placed_);
  }

 private:
  size_t number_of(const Model& model) const { return numbers_.at(&model.object); }

  void find_visibility() {
    for (const Model& model : models_) {
      const Properties& saved = model.object.properties;
      const bool own = saved.number("Visibility", 1) != 0 && !model.is_coarser_level;
      const bool is_hidden_from_above = model.parent != nullptr &&
                                        !visibility_[number_of(*model.parent)].effective &&
                                        saved.number("Visibility Inheritance", 1) != 0;
      visibility_.push_back({own, own && !is_hidden_from_above});
    }
    for (size_t i = models_.size(); i-- > 0;) {
      visibility_[i].subtree_shows |= visibility_[i].effective;
      if (models_[i].parent != nullptr && visibility_[i].subtree_shows)
        visibility_[number_of(*models_[i].parent)].subtree_shows = true;
    }
  }

  PlacedModel& add_model(const Model& model, NodeId root) {
    const bool is_root = model.parent == nullptr;
    const NodeId node = scene_.nodes.add({model.name}, placement_of(model, Moment()).joined(),
                                         is_root ? root : placed_[number_of(*model.parent)].node);
    const Visibility& visibility = visibility_[number_of(model)];
    const bool is_under_hidden = !is_root && !visibility_[number_of(*model.parent)].subtree_shows;
    scene_.nodes.set_visible(node, is_under_hidden ? visibility.own : visibility.subtree_shows);
    return placed_.emplace_back(PlacedModel{model, node});
  }

  /// Whether what the model holds is hidden though its node is not.
  bool hides_only_itself(const Model& model) const {
    const Visibility& visibility = visibility_[number_of(model)];
    return (visibility.subtree_shows && !visibility.effective) ||
           model.object.properties.number("Show", 1) == 0;
  }

  NodeId add_holder(const PlacedModel& placed, const Transform& local) {
    const NodeId holder = scene_.nodes.add({placed.model.name}, local, placed.node);
    scene_.nodes.set_visible(holder, !hides_only_itself(placed.model));
    return holder;
  }

  void attach_mesh(PlacedModel& placed, const std::shared_ptr<const ShownGeometry>& geometry) {
    placed.geometry = geometry;
    placed.mesh_node = hides_only_itself(placed.model) ? add_holder(placed, {}) : placed.node;
    scene_.nodes.edit(placed.mesh_node).mesh = geometry->mesh;
  }

  const Model* target_of(const Object& model) const {
    for (const auto& [source, property] : model.sources) {
      if (property == "LookAtProperty" && numbers_.contains(source))
        return &models_[numbers_.at(source)];
    }
    return nullptr;
  }

  void attach_optics(PlacedModel& placed, const glm::dvec3& up) {
    const Model& model = placed.model;
    const Object* const lens = find_attribute(model.object, "Camera");
    const Object* const lamp = find_attribute(model.object, "Light");
    if (lens == nullptr && lamp == nullptr) return;
    const Aim& aim = placed.aim.emplace(model, target_of(model.object), up);
    document_.context.budget.visit(1024 * aim.sources().size());
    placed.aimed_node = add_holder(placed, {.rotation = aim.at(Moment())});
    Node& node = scene_.nodes.edit(placed.aimed_node);
    if (lens != nullptr) {
      Camera camera = camera_of(*lens, Moment(), document_);
      camera.name = model.name;
      node.camera = scene_.cameras.add(camera);
    } else {
      Light light = light_of(*lamp, Moment());
      light.name = model.name;
      node.light = scene_.lights.add(light);
    }
  }

  void add_skins() {
    std::map<const ShownGeometry*, SkinId> skins;
    for (const PlacedModel& placed : placed_) {
      if (!placed.geometry || placed.geometry->joints.models.empty()) continue;
      SkinId& id = skins[placed.geometry.get()];
      if (!id) {
        const Joints& joints = placed.geometry->joints;
        Skin skin{.name = placed.model.name, .inverse_binds = joints.inverse_binds};
        for (const Object* joint : joints.models)
          skin.joints.push_back(numbers_.contains(joint) ? placed_[numbers_.at(joint)].node
                                                         : NodeId());
        id = scene_.skins.add(std::move(skin));
      }
      scene_.nodes.edit(placed.mesh_node).skin = id;
    }
  }

  const std::deque<Model>& models_;
  const Document& document_;
  Scene& scene_;
  absl::flat_hash_map<const Object*, size_t> numbers_;
  std::vector<Visibility> visibility_;
  std::vector<PlacedModel> placed_;
};

}  // namespace

std::vector<PlacedModel> add_nodes(const std::deque<Model>& models, const Meshes& meshes,
                                   const Document& document, Scene& scene) {
  return NodeBuilder(models, document, scene).build(meshes);
}

}  // namespace diorama::fbx

#include "formats/fbx/clips.hpp"

#include "base/parallel.hpp"
#include "formats/fbx/sampler.hpp"

namespace diorama::fbx {
namespace {

constexpr std::string_view placing_properties[] = {
    "Lcl Scaling",   "Lcl Translation", "Lcl Rotation", "PreRotation",  "PostRotation",
    "RotationPivot", "RotationOffset",  "ScalingPivot", "ScalingOffset"};

void append(std::vector<float>& values, const glm::vec3& v) {
  values.insert(values.end(), {v.x, v.y, v.z});
}

void append(std::vector<float>& values, const glm::quat& q) {
  values.insert(values.end(), {q.x, q.y, q.z, q.w});
}

void follow_placement(Sampler& sampler, const Model& model) {
  sampler.follow(model.object, placing_properties);
  for (const Model* source : scale_sources(model))
    sampler.follow(source->object, std::span(placing_properties).first(1));
}

/// Samples all that the takes do to one model.
class ModelAnimator {
 public:
  ModelAnimator(const PlacedModel& placed, const Document& document, const Scene& scene)
      : placed_(placed), model_(placed.model), document_(document), scene_(scene) {}

  bool shears_in(const Take& take) const {
    if (model_.inheritance == Inheritance::as_matrix) return false;
    Sampler sampler = sampler_for(take);
    follow_placement(sampler, model_);
    if (sampler.is_still()) return false;
    const auto may_shear = [&](const Moment& one) { return placement_of(model_, one).may_shear(); };
    return may_shear(Moment()) || std::ranges::any_of(sampler.moments(), may_shear);
  }

  /// `compensator` is the node above it that takes the outer part of a split placement, or null.
  std::vector<Channel> channels_in(const Take& take, NodeId compensator) const {
    std::vector<Channel> channels;
    add_placement(take, compensator, channels);
    add_visibility(take, channels);
    if (placed_.geometry) add_weights(take, channels);
    if (placed_.aim) add_optics(take, *placed_.aim, channels);
    return channels;
  }

 private:
  Sampler sampler_for(const Take& take) const { return {take, document_.context.budget}; }

  void add_placement(const Take& take, NodeId compensator, std::vector<Channel>& channels) const {
    Sampler sampler = sampler_for(take);
    follow_placement(sampler, model_);
    if (sampler.is_still()) return;
    std::vector<float> translations;
    std::vector<float> rotations;
    std::vector<float> scales;
    std::vector<float> outer_scales;
    for (const Moment& moment : sampler.moments()) {
      const Placement placement = placement_of(model_, moment);
      const Transform local = compensator ? placement.split()[1] : placement.joined();
      append(translations, local.translation);
      append(rotations, local.rotation);
      append(scales, local.scale);
      if (compensator) append(outer_scales, placement.split()[0].scale);
    }
    channels.push_back(sampler.make_channel(placed_.node, Property::translation, translations));
    channels.push_back(sampler.make_channel(placed_.node, Property::rotation, rotations));
    channels.push_back(sampler.make_channel(placed_.node, Property::scale, scales));
    if (compensator)
      channels.push_back(sampler.make_channel(compensator, Property::scale, outer_scales));
  }

  void add_visibility(const Take& take, std::vector<Channel>& channels) const {
    constexpr std::string_view name = "Visibility";
    Sampler sampler = sampler_for(take);
    sampler.follow(model_.object, {&name, 1});
    if (sampler.is_still() || model_.is_coarser_level) return;
    channels.push_back(
        sampler.sample(placed_.node, Property::visible, [&](const Moment& moment, auto& values) {
          values.push_back(moment.number(model_.object, name, 1) > 0 ? 1 : 0);
        }));
  }

  void add_weights(const Take& take, std::vector<Channel>& channels) const {
    const std::span<const ShapeKey> keys = placed_.geometry->shape_keys;
    Sampler sampler = sampler_for(take);
    for (const ShapeKey& key : keys) sampler.follow(*key.owner, {&key.property, 1});
    if (sampler.is_still()) return;
    channels.push_back(sampler.sample(
        placed_.mesh_node, Property::weights, [&](const Moment& moment, auto& values) {
          std::ranges::copy(morph_weights(keys, moment), std::back_inserter(values));
        }));
  }

  void add_optics(const Take& take, const Aim& aim, std::vector<Channel>& channels) const {
    Sampler sampler = sampler_for(take);
    for (const Model* source : aim.sources()) follow_placement(sampler, *source);
    if (!sampler.is_still()) {
      channels.push_back(sampler.sample(
          placed_.aimed_node, Property::rotation,
          [&](const Moment& moment, auto& values) { append(values, aim.at(moment)); }));
    }
    const Node& node = scene_.nodes[placed_.aimed_node];
    node.camera ? add_lens(take, node.camera, channels) : add_lamp(take, node.light, channels);
  }

  void add_lens(const Take& take, CameraId camera, std::vector<Channel>& channels) const {
    constexpr std::string_view names[] = {"FieldOfView", "FieldOfViewY", "FocalLength",
                                          "OrthoZoom"};
    const Object& lens = *find_attribute(model_.object, "Camera");
    Sampler sampler = sampler_for(take);
    sampler.follow(lens, names);
    if (sampler.is_still()) return;
    const bool is_flat = scene_.cameras[camera].projection == Projection::orthographic;
    channels.push_back(sampler.sample(camera, is_flat ? Property::height : Property::vertical_angle,
                                      [&](const Moment& moment, auto& values) {
                                        const Camera now = camera_of(lens, moment, document_);
                                        values.push_back(is_flat ? now.height : now.vertical_angle);
                                      }));
  }

  void add_lamp(const Take& take, LightId light, std::vector<Channel>& channels) const {
    constexpr std::string_view names[] = {"Color", "Intensity"};
    const Object& lamp = *find_attribute(model_.object, "Light");
    Sampler sampler = sampler_for(take);
    sampler.follow(lamp, names);
    if (sampler.is_still()) return;
    channels.push_back(sampler.sample(
        light, Property::light_color,
        [&](const Moment& moment, auto& values) { append(values, light_of(lamp, moment).color); }));
    channels.push_back(
        sampler.sample(light, Property::intensity, [&](const Moment& moment, auto& values) {
          values.push_back(light_of(lamp, moment).intensity);
        }));
  }

  const PlacedModel& placed_;
  const Model& model_;
  const Document& document_;
  const Scene& scene_;
};

void add_colors(const Take& take, const Meshes& meshes, const Scene& scene, Budget& budget,
                Clip& clip) {
  constexpr std::string_view names[] = {"DiffuseColor", "DiffuseFactor"};
  for (const auto& [object, id] : meshes.materials) {
    Sampler sampler(take, budget);
    sampler.follow(*object, names);
    if (sampler.is_still()) continue;
    const Object& material = *object;
    const float alpha = scene.materials[id].base_color.a;
    clip.channels.push_back(
        sampler.sample(id, Property::base_color, [&](const Moment& moment, auto& values) {
          const glm::dvec3 color =
              moment.vector(material, names[0]) * moment.number(material, names[1], 1);
          append(values, glm::clamp(color, 0.0, 1.0));
          values.push_back(alpha);
        }));
  }
}

/// Puts a node above `placed`, so that the two can share its placement without shear.
NodeId add_compensator(const PlacedModel& placed, Hierarchy& nodes) {
  const auto [outer, inner] = placement_of(placed.model, Moment()).split();
  const NodeId compensator =
      nodes.add({placed.model.name + " (scale)"}, outer, nodes.parent(placed.node));
  nodes.reparent(placed.node, compensator);
  nodes.set_local(placed.node, inner);
  return compensator;
}

}  // namespace

void add_clips(std::span<const PlacedModel> models, const Meshes& meshes, const Document& document,
               Scene& scene) {
  const std::vector<Take> takes = read_takes(document);
  if (takes.empty()) return;
  const auto animator = [&](size_t i) { return ModelAnimator(models[i], document, scene); };
  std::vector<uint8_t> shears(models.size());
  parallel_for(models.size(), [&](size_t i) {
    const auto shears_in = [&](const Take& take) { return animator(i).shears_in(take); };
    shears[i] = std::ranges::any_of(takes, shears_in) ? 1 : 0;
  });
  std::vector<NodeId> compensators(models.size());
  for (size_t i = models.size(); i-- > 0;) {
    if (shears[i] != 0) compensators[i] = add_compensator(models[i], scene.nodes);
  }
  for (const Take& take : takes) {
    std::vector<std::vector<Channel>> by_model(models.size());
    parallel_for(models.size(),
                 [&](size_t i) { by_model[i] = animator(i).channels_in(take, compensators[i]); });
    Clip clip{take.name};
    for (std::vector<Channel>& channels : by_model)
      std::ranges::move(channels, std::back_inserter(clip.channels));
    add_colors(take, meshes, scene, document.context.budget, clip);
    if (!clip.channels.empty()) scene.clips.add(std::move(clip));
  }
}

}  // namespace diorama::fbx

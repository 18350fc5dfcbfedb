#include "formats/vrml/reader.hpp"

#include <numbers>

#include <glm/gtc/quaternion.hpp>

#include "base/bytes.hpp"
#include "diorama/view.hpp"
#include "formats/classic/classic_material.hpp"
#include "formats/encoding.hpp"
#include "formats/limits.hpp"
#include "formats/text.hpp"
#include "formats/vrml/geometry.hpp"

namespace diorama::vrml {
namespace {

namespace fs = std::filesystem;

/// These have no look of their own.
constexpr std::string_view unseen_types[] = {"WorldInfo", "NavigationInfo", "Script", "Sound"};

glm::quat rotation_in(const Element& element, std::string_view field) {
  const glm::dvec4 turn = element.vector(field, glm::dvec4(0));
  const double length = glm::length(glm::dvec3(turn));
  return length > 1e-20 ? glm::angleAxis(turn.w, glm::dvec3(turn) / length)
                        : glm::dquat(1, 0, 0, 0);
}

Transform transform_of(const Element& element) {
  const glm::dvec3 center = element.vector("center", glm::dvec3(0));
  const glm::quat axes = rotation_in(element, "scaleOrientation");
  const Affine outer =
      to_affine({element.vector("translation", glm::dvec3(0)) + center,
                 rotation_in(element, "rotation") * axes, element.vector("scale", glm::dvec3(1))});
  return to_transform(outer * Affine{glm::mat3_cast(glm::conjugate(axes))} *
                      Affine{.translation = -center});
}

ClassicMap texture_of(const Element& appearance, const fs::path& file) {
  const Element& texture = appearance.child("texture");
  if (texture["url"].strings.empty()) return {};
  const auto wrap = [&](std::string_view field) {
    return texture.number(field, 1) != 0 ? Wrap::repeat : Wrap::clamp_to_edge;
  };
  // Coordinates are moved, and then turned and scaled about a centre.
  const Element& placing = appearance.child("textureTransform");
  const glm::dvec2 center = placing.vector("center", glm::dvec2(0));
  const glm::dvec2 scale = placing.vector("scale", glm::dvec2(1));
  const double angle = placing.number("rotation", 0);
  const glm::dmat2 turn(std::cos(angle), std::sin(angle), -std::sin(angle), std::cos(angle));
  const glm::dvec2 offset =
      scale * (turn * (placing.vector("translation", glm::dvec2(0)) + center)) - center;
  return {.file = texture["url"].strings.front(),
          .named_in = file,
          .placement = {.sampler = {.wrap_u = wrap("repeatS"), .wrap_v = wrap("repeatT")},
                        .transform = flipped_transform(scale, offset, static_cast<float>(angle))}};
}

/// A geometry's own colours replace the material's.
ClassicMaterial material_of(const Element& appearance, bool is_colored, bool has_faces,
                            const fs::path& file) {
  const Element& material = appearance.child("material");
  const glm::dvec3 emissive = material.vector("emissiveColor", glm::dvec3(0));
  const glm::dvec3 diffuse = material.vector("diffuseColor", glm::dvec3(0.8));
  // Lines and points are unlit, and have the emissive colour.
  const glm::dvec3 color = has_faces || emissive == glm::dvec3(0) ? diffuse : emissive;
  return {
      .name = std::string(material.name.empty() ? appearance.name : material.name),
      .diffuse = is_colored ? glm::dvec3(1) : color,
      .emissive = has_faces ? emissive : glm::dvec3(0),
      .specular = static_cast<float>(glm::length(material.vector("specularColor", glm::dvec3(0)))),
      .shininess = static_cast<float>(128 * material.number("shininess", 0.2)),
      .opacity = static_cast<float>(1 - material.number("transparency", 0)),
      .texture_replaces_color = true,
      .diffuse_map = texture_of(appearance, file)};
}

Light light_of(const Element& element) {
  Light light{
      .name = utf8_or_western(element.name),
      .color = glm::clamp(element.vector("color", glm::dvec3(1)), 0.0, 1.0),
      .intensity = static_cast<float>(std::clamp(element.number("intensity", 1), 0.0, 1.0))};
  if (element.type == "DirectionalLight") light.type = LightType::directional;
  if (element.type == "SpotLight") {
    const double outer =
        std::clamp(element.number("cutOffAngle", 0.785398), 1e-3, std::numbers::pi / 2);
    light.type = LightType::spot;
    light.outer_cone_angle = static_cast<float>(outer);
    light.inner_cone_angle =
        static_cast<float>(std::clamp(element.number("beamWidth", outer), 0.0, 0.99 * outer));
  }
  return light;
}

class SceneBuilder {
 public:
  explicit SceneBuilder(LoadContext& context) : context_(context) {}

  Scene build(std::string_view text) {
    scene_.source.format = "VRML";
    for (const Element* element : parse(text, elements_, context_)) queue({element, {}, &model_});
    // Placing one may queue more.
    for (size_t next = 0; next < pending_.size();) place(Pending(pending_[next++]));
    const std::vector<MaterialId> ids = add_classic_materials(materials_, context_, scene_);
    for (const auto& [mesh, number] : material_numbers_by_mesh_)
      scene_.meshes.edit(mesh).primitives[0].material = ids[number];
    finish_classic_meshes(scene_);
    return std::move(scene_);
  }

 private:
  struct Source {
    fs::path path;  // Empty for the model itself.
    Bytes text;
    std::vector<const Element*> top;
  };

  struct Pending {
    const Element* element;
    NodeId parent;
    const Source* source;
    int inline_depth = 0;
    bool is_visible = true;
  };

  void queue(const Pending& pending) {
    constexpr size_t bytes_per_node = 512;
    check_node_count(pending_.size());
    context_.budget.allocate(bytes_per_node + pending.element->name.size());
    pending_.push_back(pending);
  }

  void place(const Pending& pending) {
    const Element& element = *pending.element;
    const std::string_view type = element.type;
    if (type.ends_with("Sensor") || type.ends_with("Interpolator") ||
        std::ranges::count(unseen_types, type) > 0) {
      return;
    }
    const NodeId node = scene_.nodes.add({utf8_or_western(element.name)}, {}, pending.parent);
    scene_.nodes.set_visible(node, pending.is_visible);
    if (type == "Transform") scene_.nodes.set_local(node, transform_of(element));
    if (type == "Shape") return place_shape(element, node, *pending.source);
    if (type == "Viewpoint") return place_camera(element, node);
    if (type.ends_with("Light")) return place_light(element, node);
    if (type == "Inline") return place_inline(pending, node);
    const bool chooses = type == "Switch" || type == "LOD";
    if (!chooses && type != "Transform" && type != "Group" && !element.fields.contains("children"))
      context_.warnings.add("ignoring its {} nodes", quote(type));
    const double chosen = type == "Switch" ? element.number("whichChoice", -1) : 0;
    for (const std::string_view field : {"children", "choice", "level"}) {
      for (size_t number = 0; const Element* child : element[field].elements) {
        queue({child, node, pending.source, pending.inline_depth,
               !chooses || static_cast<double>(number++) == chosen});
      }
    }
  }

  void place_shape(const Element& shape, NodeId node, const Source& source) {
    const Element& geometry = shape.child("geometry");
    const Element& appearance = shape.child("appearance");
    MeshId& mesh = meshes_[{&geometry, &appearance}];
    if (!mesh) {
      const Element& texture = appearance.child("texture");
      if (!texture.type.empty() && texture.type != "ImageTexture")
        context_.warnings.add("ignoring its {} nodes", quote(texture.type));
      const Primitive primitive = read_geometry(geometry, texture.type == "ImageTexture", context_);
      mesh = scene_.meshes.add({utf8_or_western(geometry.name), {primitive}});
      if (!appearance.fields.empty())
        material_numbers_by_mesh_[mesh] = material_number(appearance, primitive, source);
    }
    scene_.nodes.edit(node).mesh = mesh;
  }

  size_t material_number(const Element& appearance, const Primitive& primitive,
                         const Source& source) {
    const bool is_colored = !primitive.colors.empty();
    const bool has_faces = primitive.topology == Topology::triangles;
    const auto [found, is_new] = material_numbers_.try_emplace(
        {&appearance.child("material"), &appearance.child("texture"),
         &appearance.child("textureTransform"), is_colored, has_faces},
        materials_.size());
    if (is_new) {
      context_.budget.allocate(2 * sizeof(ClassicMaterial));
      materials_.push_back(material_of(appearance, is_colored, has_faces, source.path));
    }
    return found->second;
  }

  void place_camera(const Element& viewpoint, NodeId node) {
    const std::vector<std::string>& description = viewpoint["description"].strings;
    scene_.nodes.set_local(node, {viewpoint.vector("position", glm::dvec3(0, 0, 10)),
                                  rotation_in(viewpoint, "orientation")});
    scene_.nodes.edit(node).camera = scene_.cameras.add(
        {.name = utf8_or_western(description.empty() ? viewpoint.name : description.front()),
         .vertical_angle =
             static_cast<float>(std::clamp(viewpoint.number("fieldOfView", 0.785398), 1e-4, 3.1))});
  }

  void place_light(const Element& element, NodeId node) {
    if (element.number("on", 1) == 0) scene_.nodes.set_visible(node, false);
    const glm::dvec3 direction = element.vector("direction", glm::dvec3(0, 0, -1));
    Transform local{element.vector("location", glm::dvec3(0))};
    if (glm::length(direction) > 1e-12)
      local.rotation = look_at(glm::dvec3(0), direction).orientation;
    scene_.nodes.set_local(node, local);
    scene_.nodes.edit(node).light = scene_.lights.add(light_of(element));
  }

  /// Null, with a warning, if it cannot be read.
  const Source* open_inline(const std::string& url, const Source& parent) try {
    const LoadContext::File file = context_.read(url, parent.path);
    Source& source = inlined_[file.path];
    if (!source.path.empty()) return &source;
    source = {file.path, narrow_text(file.bytes)};
    if (!recognises(source.text)) fail("{} is not VRML 97", quote(url));
    source.top =
        with_context(quote(url), [&] { return parse(as_text(source.text), elements_, context_); });
    return &source;
  } catch (const OutsideAssetRoot&) {
    throw;
  } catch (const Error& error) {
    context_.warnings.add("{}; going on without it", error.what());
    return nullptr;
  }

  void place_inline(const Pending& pending, NodeId node) {
    constexpr int deepest = 32;
    const std::vector<std::string>& urls = (*pending.element)["url"].strings;
    if (urls.empty()) return;
    if (pending.inline_depth > deepest) fail("{} includes itself", quote(urls.front()));
    const Source* const source = open_inline(urls.front(), *pending.source);
    if (source == nullptr) return;
    for (const Element* element : source->top)
      queue({element, node, source, pending.inline_depth + 1});
  }

  LoadContext& context_;
  Scene scene_;
  Source model_;
  std::map<fs::path, Source> inlined_;
  std::deque<Element> elements_;
  std::vector<Pending> pending_;
  std::map<std::pair<const Element*, const Element*>, MeshId> meshes_;
  std::map<std::tuple<const Element*, const Element*, const Element*, bool, bool>, size_t>
      material_numbers_;
  std::vector<ClassicMaterial> materials_;
  std::map<MeshId, size_t> material_numbers_by_mesh_;
};

}  // namespace

bool recognises(std::span<const std::byte> file) {
  return skip_leading_blanks(as_text(file)).starts_with("#VRML V2");
}

Scene read(const Bytes& file, LoadContext& context) {
  return SceneBuilder(context).build(as_text(file));
}

}  // namespace diorama::vrml

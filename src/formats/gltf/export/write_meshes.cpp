#include <algorithm>
#include <cmath>

#include "base/bytes.hpp"
#include "base/parallel.hpp"
#include "diorama/srgb.hpp"
#include "formats/gltf/components.hpp"
#include "formats/gltf/export/output.hpp"
#include "formats/gltf/splats.hpp"
#include "formats/splats/splat_cloud.hpp"
#include "scene/deformation.hpp"

namespace diorama::gltf {
namespace {

// glTF is stricter about vertices than the renderer is. Each of these returns the nearest value
// that it allows, and leaves an allowed one exactly as it is.

template <class Vector>
Vector finite(const Vector& value) {
  return std::isfinite(glm::length(glm::vec<Vector::length(), double>(value))) ? value : Vector(0);
}

glm::vec3 unit_normal(const glm::vec3& normal) {
  const double length = glm::length(glm::dvec3(normal));
  if (std::abs(length - 1) < 1e-4) return normal;
  return std::isnormal(length) ? glm::dvec3(normal) / length : glm::dvec3(0, 0, 1);
}

glm::vec4 unit_tangent(const glm::vec4& tangent) {
  return {unit_normal(tangent), tangent.w < 0 ? -1 : 1};
}

glm::vec4 unit_rotation(const glm::vec4& rotation) {
  const float length = glm::length(rotation);
  if (std::abs(length - 1) < 1e-4F) return rotation;
  return std::isnormal(length) ? rotation / length : glm::vec4(0, 0, 0, 1);
}

glm::vec4 unit_color(const glm::vec4& color) { return glm::clamp(finite(color), 0.0F, 1.0F); }

/// Of the skins that each mesh is used with, by its slot.
std::vector<size_t> least_joint_counts(const Scene& scene) {
  std::vector<size_t> counts(scene.meshes.slot_count(), no_joint);
  for (const NodeId node : scene.nodes.ids()) {
    const Skin* skin = skin_of(scene, node);
    if (skin == nullptr) continue;
    size_t& count = counts[scene.nodes[node].mesh.slot];
    count = std::min(count, skin->joints.size());
  }
  return counts;
}

class MeshWriter {
 public:
  MeshWriter(Output& output, const Written<Material>& materials)
      : output_(output), materials_(materials) {}

  JsonText write(const Primitive& primitive, size_t targets, size_t joints) {
    JsonText attributes;
    attributes.set("POSITION", attribute(Role::position, primitive.positions, finite<glm::vec3>));
    attributes.set("NORMAL", attribute(Role::normal, primitive.normals, unit_normal));
    if (!primitive.normals.empty()) {
      attributes.set("TANGENT", attribute(Role::tangent, primitive.tangents, unit_tangent));
    }
    for (size_t set = 0, count = uv_set_count(primitive); set < count; ++set) {
      const JsonText uvs = attribute(Role::uv, primitive.uvs[set], finite<glm::vec2>);
      // An accessor with no view is all zeros, as the renderer takes missing coordinates to be.
      attributes.set(fmt::format("TEXCOORD_{}", set),
                     uvs ? uvs
                         : output_.accessors.add(describe_accessor(ComponentType::float32, 2,
                                                                   primitive.positions.size())));
    }
    attributes.set("COLOR_0", attribute(Role::color, primitive.colors, unit_color));
    write_bindings(output_, primitive, joints, attributes);
    JsonText extensions;
    if (!primitive.splats.empty()) write_splats(primitive, attributes, extensions);

    JsonText json =
        JsonText().set("attributes", attributes).set("indices", indices(primitive.indices));
    json.set("targets", write_targets(output_, primitive, targets));
    json.set("material", index_of(materials_, primitive.material));
    if (primitive.topology != Topology::triangles)
      json.set("mode", primitive.topology == Topology::lines ? 1 : 0);
    output_.extend(extensions, "KHR_materials_variants",
                   JsonText().set("mappings", mappings(primitive)));
    return output_.finish(json, "", primitive.metadata, extensions);
  }

 private:
  enum class Role : uint8_t {
    position,
    normal,
    tangent,
    uv,
    color,
    scale,
    rotation,
    harmonic,
    index
  };
  static constexpr uint32_t index_target = 34963;

  /// Writes an array that several primitives share only once.
  template <class T, class Write>
  JsonText once(Role role, const SharedArray<T>& array, const Write& write) {
    if (array.empty()) return {};
    const auto [found, is_new] = accessor_of_.try_emplace({role, array.data(), array.size()});
    if (is_new) found->second = output_.accessors.add(write());
    return found->second;
  }

  template <class T, class Repair>
  JsonText attribute(Role role, const SharedArray<T>& source, const Repair& repair) {
    return once(role, source, [&] {
      SharedArray<T> array = source;
      if (!std::ranges::equal(source, source, {}, repair)) {
        array = SharedArray<T>::build(source.size(), [&](std::span<T> out) {
          std::ranges::transform(source, out.begin(), repair);
        });
      }
      JsonText json = describe_accessor(ComponentType::float32, T::length(), array.size());
      if constexpr (T::length() == 3) {
        if (role == Role::position) {
          const Box box = bounds(Primitive{.positions = array});
          json.set("min", box.min).set("max", box.max);
        }
      }
      return json.set("bufferView", output_.add_view(share_bytes(array), vertex_target));
    });
  }

  void write_splats(const Primitive& primitive, JsonText& attributes, JsonText& extensions) {
    const Splats& splats = primitive.splats;
    const auto set_from_colors = [&](const std::string& name, const auto& convert) {
      using T = decltype(convert(glm::vec4()));
      const auto array = build_in_parallel<T>(
          splats.colors.size(), [&](size_t i) { return convert(finite(splats.colors[i])); });
      constexpr size_t width = sizeof(T) / 4;  // In floats.
      attributes.set(
          name, output_.accessors.add(
                    describe_accessor(ComponentType::float32, width, array.size())
                        .set("bufferView", output_.add_view(share_bytes(array), vertex_target))));
    };
    if (primitive.colors.empty()) {  // For programs that can only draw points.
      set_from_colors("COLOR_0", [&](const glm::vec4& color) {
        const glm::vec4 shown = unit_color(color);
        return splats.is_linear ? shown : glm::vec4(srgb_to_linear(glm::vec3(shown)), shown.a);
      });
    }
    set_from_colors(splat_attribute("OPACITY"),
                    [](const glm::vec4& color) { return unit_color(color).a; });
    set_from_colors(harmonic_attribute(0), [](const glm::vec4& color) {
      return (glm::vec3(color) - 0.5F) / constant_harmonic;
    });
    attributes.set(splat_attribute("SCALE"),
                   attribute(Role::scale, splats.scales,
                             [](const glm::vec3& scale) { return glm::abs(finite(scale)); }));
    attributes.set(splat_attribute("ROTATION"),
                   attribute(Role::rotation, splats.rotations, unit_rotation));
    for (size_t i = 0; i < splats.harmonics.size(); ++i)
      attributes.set(harmonic_attribute(i + 1),
                     attribute(Role::harmonic, splats.harmonics[i], finite<glm::vec3>));
    output_.extend(
        extensions, splat_extension,
        JsonText()
            .set("kernel", "ellipse")
            .set("colorSpace", splats.is_linear ? "lin_rec709_display" : "srgb_rec709_display"));
    if (splats.is_antialiased) output_.warnings.add("cannot mark its splats as antialiased");
  }

  JsonText indices(const SharedArray<uint32_t>& wide) {
    return once(Role::index, wide, [&] {
      // The largest value of a type would mean a restart.
      const bool fits_short = std::ranges::max(wide) < UINT16_MAX;
      const Bytes bytes =
          fits_short ? share_bytes(SharedArray(std::vector<uint16_t>(wide.begin(), wide.end())))
                     : share_bytes(wide);
      return describe_accessor(fits_short ? ComponentType::uint16 : ComponentType::uint32, 1,
                               wide.size())
          .set("bufferView", output_.add_view(bytes, index_target));
    });
  }

  /// The sets that the primitive has or that one of its materials reads, and those before them.
  size_t uv_set_count(const Primitive& primitive) const {
    size_t count = primitive.uvs[0].empty() ? 0 : 1;
    if (!primitive.uvs[1].empty()) count = 2;
    const auto consider = [&](MaterialId id) {
      if (!output_.scene.materials.contains(id)) return;
      for_each_map(output_.scene.materials[id], [&](const TextureMap& map) {
        if (map.texture) count = std::max<size_t>(count, map.uv_set != 0 ? 2 : 1);
      });
    };
    consider(primitive.material);
    for (const VariantMaterial& variant : primitive.variants) consider(variant.material);
    return count;
  }

  JsonText mappings(const Primitive& primitive) const {
    std::map<uint32_t, uint32_t> material_of;
    for (const auto& [variant, material] : primitive.variants) {
      if (variant >= output_.scene.variants.size() || !materials_.contains(material)) continue;
      material_of[variant] = materials_.at(material);
    }
    JsonText list;
    for (const auto& [variant, material] : material_of) {
      list.push(JsonText().set("material", material).set("variants", JsonText().push(variant)));
    }
    return list;
  }

  Output& output_;
  const Written<Material>& materials_;
  std::map<std::tuple<Role, const void*, size_t>, uint32_t> accessor_of_;
};

}  // namespace

Written<Mesh> write_meshes(Output& output, const Written<Material>& materials, JsonText& root) {
  MeshWriter writer(output, materials);
  const std::vector<size_t> joint_counts = least_joint_counts(output.scene);
  JsonRows rows;
  Written<Mesh> written;
  for (const MeshId id : output.scene.meshes.ids()) {
    const Mesh& mesh = output.scene.meshes[id];
    validate(mesh);
    JsonText primitives;
    for (const Primitive& primitive : mesh.primitives) {
      if (!primitive.positions.empty())
        primitives.push(writer.write(primitive, output.target_count(id), joint_counts[id.slot]));
    }
    if (!primitives) {
      output.warnings.add("leaves out the empty mesh '{}'", mesh.name);
      continue;
    }
    JsonText json = JsonText().set("primitives", primitives);
    if (!mesh.weights.empty())
      json.set("weights", weights_json(mesh.weights, output.target_count(id)));
    written[id] = rows.add(output.finish(json, mesh.name, mesh.metadata));
  }
  root.set("meshes", rows.text());
  return written;
}

}  // namespace diorama::gltf

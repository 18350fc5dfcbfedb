#include "formats/gltf/meshes.hpp"

#include "base/parallel.hpp"
#include "base/progress_counter.hpp"
#include "formats/gltf/metadata.hpp"
#include "formats/gltf/splats.hpp"
#include "formats/limits.hpp"

namespace diorama::gltf {
namespace {

/// Each value is glTF's.
enum class Mode : uint8_t { points, lines, line_loop, line_strip, triangles, strip, fan };

Mode read_mode(const Json& json) {
  const uint64_t mode = json.integer(static_cast<uint64_t>(Mode::triangles));
  if (mode > static_cast<uint64_t>(Mode::fan))
    fail("{} has the unknown value {}", json.name(), mode);
  return static_cast<Mode>(mode);
}

Topology topology_of(Mode mode) {
  if (mode == Mode::points) return Topology::points;
  return mode < Mode::triangles ? Topology::lines : Topology::triangles;
}

/// Where the corners of one line or triangle lie in a loop, strip or fan of `length` vertices.
std::array<size_t, 3> corners_of(Mode mode, size_t element, size_t length) {
  const size_t next = element + 1;
  if (mode == Mode::fan) return {next, next + 1, 0};
  // Every other triangle of a strip is flipped, so that all wind the same way.
  if (mode == Mode::strip) return {element, next + element % 2, next + 1 - element % 2};
  return {element, next == length ? 0 : next};
}

/// The indices of the list that draws the same as a loop, strip or fan of at least one element.
SharedArray<uint32_t> unroll(const Primitive& primitive, Mode mode, Budget& budget) {
  const auto corners = static_cast<size_t>(primitive.topology);
  const size_t length = primitive.index_count();
  const size_t elements = mode == Mode::line_loop ? length : length - (corners - 1);
  budget.allocate(elements * corners * sizeof(uint32_t));
  return SharedArray<uint32_t>::build(elements * corners, [&](std::span<uint32_t> out) {
    for (size_t element = 0; element < elements; ++element) {
      const std::array<size_t, 3> places = corners_of(mode, element, length);
      for (size_t i = 0; i < corners; ++i) {
        out[element * corners + i] =
            primitive.indices.empty() ? places[i] : primitive.indices[places[i]];
      }
    }
  });
}

void keep_first_vertices(Primitive& primitive, size_t count) {
  for_each_attribute(primitive, [&](auto& attribute) {
    if (!attribute.empty()) attribute = attribute.slice(0, count);
  });
}

class MeshReader {
 public:
  MeshReader(const Document& document, Accessors& accessors, const DracoIndices& draco,
             std::span<const MaterialBinding> materials)
      : document_(document), accessors_(accessors), draco_(draco), materials_(materials) {}

  Mesh read_mesh(const Json& json) const {
    const JsonArray primitives(json["primitives"], "primitive");
    Mesh mesh{name_of(json), std::vector<Primitive>(primitives.size()),
              read_metadata(document_, json), read_weights(json)};
    parallel_for(primitives.size(),
                 [&](size_t index) { mesh.primitives[index] = read_primitive(primitives[index]); });
    return mesh;
  }

 private:
  Primitive read_primitive(const Json& json) const {
    const auto [mode, indices] = read_elements(json);
    const bool indexed = indices.has_value();
    const Json attributes = json["attributes"];
    Primitive primitive{.topology = topology_of(mode),
                        .positions = accessors_.read<glm::vec3>(attributes["POSITION"]),
                        .indices = indices.value_or(SharedArray<uint32_t>()),
                        .metadata = read_metadata(document_, json)};
    check_vertex_count(primitive.positions.size());
    const size_t corners = indexed ? primitive.indices.size() : primitive.positions.size();
    if (primitive.positions.empty() || corners < static_cast<size_t>(primitive.topology)) {
      document_.warn("{} has nothing to draw", json.name());
      return {};
    }

    read_attributes(attributes, bind_materials(json, primitive), primitive);
    read_bindings(attributes, primitive);
    read_targets(json, primitive);

    Budget& budget = document_.context.budget;
    if (mode == Mode::points || mode == Mode::lines || mode == Mode::triangles) {
      drop_incomplete_element(json, primitive);
    } else {
      primitive.indices = unroll(primitive, mode, budget);
    }
    budget.visit(primitive.indices.span().size_bytes());
    with_context_of(json, [&] { validate(primitive); });
    read_splats(document_, json, accessors_, primitive);
    return primitive;
  }

  std::pair<Mode, std::optional<SharedArray<uint32_t>>> read_elements(const Json& json) const {
    const Mode mode = read_mode(json["mode"]);
    if (const Json draco = json.extension(draco_extension)) {
      const auto& triangles = draco_.at(document_.buffer_views.index_of(draco["bufferView"]));
      if (triangles.empty() || mode == Mode::points) return {Mode::points, std::nullopt};
      return {Mode::triangles, triangles};
    }
    if (!document_.accessors.optional_index_of(json["indices"])) return {mode, std::nullopt};
    return {mode, accessors_.read<uint32_t>(json["indices"])};
  }

  /// Sets the primitive's materials, and returns the texture coordinates that they need.
  MaterialBinding bind_materials(const Json& json, Primitive& primitive) const {
    const auto material = document_.materials.optional_index_of(json["material"]);
    MaterialBinding binding = material ? materials_[*material] : MaterialBinding{};
    primitive.material = binding.id;
    JsonArray(json.extension("KHR_materials_variants")["mappings"])
        .for_each([&](const Json& mapping) {
          const MaterialBinding& other =
              materials_[document_.materials.index_of(mapping["material"])];
          JsonArray(mapping["variants"]).for_each([&](const Json& variant) {
            primitive.variants.push_back(
                {static_cast<uint32_t>(document_.variants.index_of(variant)), other.id});
          });
          for (size_t set = 0; set < binding.uv_sources.size(); ++set) {
            if (!binding.uv_sources[set]) binding.uv_sources[set] = other.uv_sources[set];
          }
        });
    return binding;
  }

  void read_attributes(const Json& json, const MaterialBinding& material,
                       Primitive& primitive) const {
    const size_t count = primitive.positions.size();
    read_attribute(json["NORMAL"], count, primitive.normals);
    if (!primitive.normals.empty()) read_attribute(json["TANGENT"], count, primitive.tangents);
    read_attribute(json["COLOR_0"], count, primitive.colors);
    for (size_t set = 0; set < primitive.uvs.size(); ++set) {
      const std::string name = "TEXCOORD_" + std::to_string(material.uv_sources[set].value_or(set));
      const Json uvs = json[name];
      if (!uvs && material.uv_sources[set]) {
        document_.warn("{} is missing, but its material has a texture that needs it", uvs.name());
      }
      read_attribute(uvs, count, primitive.uvs[set]);
    }
  }

  void read_bindings(const Json& json, Primitive& primitive) const {
    const size_t count = primitive.positions.size();
    for (int set = 0;; ++set) {
      const std::string joints_name = fmt::format("JOINTS_{}", set);
      const std::string weights_name = fmt::format("WEIGHTS_{}", set);
      const auto numbers =
          accessors_.read<glm::vec4>(json[joints_name], Accessors::Integers::whole);
      JointBinding binding;
      read_attribute(json[weights_name], count, binding.weights);
      if (numbers.size() < count || binding.weights.empty()) return;
      document_.context.budget.allocate(count * sizeof(glm::uvec4));
      binding.joints = SharedArray<glm::uvec4>::build(count, [&](std::span<glm::uvec4> out) {
        // A negative number is as far out of range as a huge one.
        for (size_t i = 0; i < count; ++i) out[i] = glm::ivec4(glm::clamp(numbers[i], -2.0F, 1e9F));
      });
      primitive.bindings.push_back(std::move(binding));
    }
  }

  void read_targets(const Json& json, Primitive& primitive) const {
    const size_t count = primitive.positions.size();
    JsonArray(json["targets"]).for_each([&](const Json& source) {
      document_.context.budget.allocate(sizeof(MorphTarget));
      MorphTarget& target = primitive.targets.emplace_back();
      read_attribute(source["POSITION"], count, target.positions);
      if (!primitive.normals.empty()) read_attribute(source["NORMAL"], count, target.normals);
      if (!primitive.tangents.empty()) read_attribute(source["TANGENT"], count, target.tangents);
      if (!primitive.colors.empty()) target.colors = read_color_offsets(source["COLOR_0"], count);
      if (source["TEXCOORD_0"] || source["TEXCOORD_1"])
        document_.warn("{} morphs texture coordinates, which stay as they are", json.name());
    });
  }

  /// Those without an alpha leave it alone.
  SharedArray<glm::vec4> read_color_offsets(const Json& reference, size_t count) const {
    SharedArray<glm::vec4> offsets;
    read_attribute(reference, count, offsets);
    if (offsets.empty() ||
        document_.accessors[document_.accessors.index_of(reference)]["type"].text() != "VEC3")
      return offsets;
    document_.context.budget.allocate(count * sizeof(glm::vec4));
    return build_in_parallel<glm::vec4>(
        count, [&](size_t i) { return glm::vec4(glm::vec3(offsets[i]), 0); });
  }

  template <class Element>
  void read_attribute(const Json& reference, size_t count, SharedArray<Element>& attribute) const {
    attribute = accessors_.read<Element>(reference);
    if (attribute.empty() || attribute.size() == count) return;
    const bool enough = attribute.size() > count;
    document_.warn("{} has {} elements for {} positions; ignoring {}", reference.name(),
                   attribute.size(), count, enough ? "the rest" : "it");
    attribute = enough ? attribute.slice(0, count) : SharedArray<Element>{};
  }

  void drop_incomplete_element(const Json& json, Primitive& primitive) const {
    const size_t leftover = primitive.index_count() % static_cast<size_t>(primitive.topology);
    if (leftover == 0) return;
    document_.warn("{} ends in an incomplete {}; ignoring it", json.name(),
                   primitive.topology == Topology::lines ? "line" : "triangle");
    const size_t count = primitive.index_count() - leftover;
    if (primitive.indices.empty()) {
      keep_first_vertices(primitive, count);
    } else {
      primitive.indices = primitive.indices.slice(0, count);
    }
  }

  const Document& document_;
  Accessors& accessors_;
  const DracoIndices& draco_;
  std::span<const MaterialBinding> materials_;
};

}  // namespace

std::vector<MeshId> read_meshes(const Document& document, Accessors& accessors,
                                const DracoIndices& draco,
                                std::span<const MaterialBinding> materials, Table<Mesh>& table) {
  const MeshReader reader(document, accessors, draco, materials);
  std::vector<Mesh> meshes(document.meshes.size());
  ProgressCounter progress(document.context.options.progress, "converting meshes", meshes.size());
  parallel_for(meshes.size(), [&](size_t index) {
    meshes[index] = reader.read_mesh(document.meshes[index]);
    progress.advance();
  });

  std::vector<MeshId> ids;
  ids.reserve(meshes.size());
  table.reserve(meshes.size());
  for (Mesh& mesh : meshes) ids.push_back(table.add(std::move(mesh)));
  return ids;
}

}  // namespace diorama::gltf

#pragma once

#include <functional>
#include <map>
#include <set>

#include "base/warnings.hpp"
#include "diorama/scene.hpp"
#include "formats/gltf/components.hpp"
#include "formats/gltf/export/json_text.hpp"

namespace diorama::gltf {

/// Stores a file that goes beside the JSON, and returns its URI. The name ends in `suffix`.
using SideFiles = std::function<std::string(std::string_view suffix, std::vector<Bytes> pieces)>;

/// The indices that a table's rows were written at.
template <class Row>
using Written = std::map<Id<Row>, uint32_t>;

template <class Row>
JsonText index_of(const Written<Row>& written, Id<Row> id) {
  const auto found = written.find(id);
  return found == written.end() ? JsonText() : found->second;
}

/// An accessor's members, but for its view.
JsonText describe_accessor(ComponentType type, int components, size_t count);

inline constexpr uint32_t vertex_target = 34962;

/// The properties that clips animate. A pointer may only lead into objects that are written.
class AnimatedPaths {
 public:
  explicit AnimatedPaths(const Scene& scene);

  /// Whether a path from `target` begins with `start`.
  bool has(const Target& target, const std::string& start) const;

  /// `object`, or an empty one if it is absent and such a path needs it.
  JsonText keep(const Target& target, const std::string& start, const JsonText& object) const {
    return has(target, start) ? object.or_empty_object() : object;
  }

  /// Whether a clip changes the UV transform of one of the material's maps.
  bool moves_maps_of(MaterialId material) const { return with_moving_maps_.contains(material); }

 private:
  std::set<std::pair<Target, std::string>> paths_;
  std::set<Target> with_moving_maps_;
};

/// A document being written.
class Output {
 public:
  /// Without `side_files`, everything goes into the one buffer.
  Output(const Scene& exported, Warnings& sink, SideFiles beside);

  /// glTF gives all primitives of a mesh as many morph targets, and as many weights. 0 for no mesh.
  size_t target_count(MeshId mesh) const {
    return scene.meshes.contains(mesh) ? target_counts_[mesh.slot] : 0;
  }

  /// Appends to the buffer and returns the view. A `target` of 0 is none.
  uint32_t add_view(const Bytes& bytes, uint32_t target = 0);

  enum class Need : uint8_t { optional, required };
  /// Adds an extension's object to `extensions`, and lists the extension, unless it is absent.
  /// `name` must outlive the output.
  void extend(JsonText& extensions, std::string_view name, const JsonText& object,
              Need need = Need::optional);

  /// Completes an element with what all have in common.
  JsonText finish(JsonText element, const std::string& name, const Metadata& metadata,
                  JsonText extensions = {});

  /// The whole document, given its other members and its own extensions.
  JsonText finish_document(JsonText root, JsonText extensions);
  const std::vector<Bytes>& buffer() const { return buffer_; }

  const Scene& scene;
  Warnings& warnings;
  const SideFiles side_files;
  const AnimatedPaths animated;
  JsonRows accessors;

 private:
  std::vector<size_t> target_counts_;  // By slot.
  std::vector<Bytes> buffer_;
  size_t buffer_size_ = 0;
  JsonRows views_;
  JsonRows packets_;
  std::map<std::string, uint32_t, std::less<>> packet_of_;
  std::set<std::string_view> used_;
  std::set<std::string_view> required_;
};

/// Each adds its tables to `root`.
Written<Material> write_materials(Output& output, JsonText& root);
Written<Mesh> write_meshes(Output& output, const Written<Material>& materials, JsonText& root);
Written<Camera> write_cameras(Output& output, JsonText& root);
Written<Light> write_lights(Output& output, JsonText& root_extensions);

struct WrittenAttachments {
  Written<Mesh> meshes;
  Written<Camera> cameras;
  Written<Light> lights;
};
/// Writes the skins too. The result holds only the nodes that something else names.
Written<Node> write_nodes(Output& output, const WrittenAttachments& attachments, JsonText& root);

using WrittenTargets = std::tuple<const Written<Node>&, const Written<Light>&,
                                  const Written<Camera>&, const Written<Material>&>;
void write_animations(Output& output, const WrittenTargets& targets, JsonText& root);

JsonText weights_json(std::span<const float> weights, size_t count);
JsonText write_targets(Output& output, const Primitive& primitive, size_t count);
/// No skin that the primitive is used with has fewer than `joint_count` joints.
void write_bindings(Output& output, const Primitive& primitive, size_t joint_count,
                    JsonText& attributes);

/// `user` stands in for joints that are missing.
JsonText write_skin(Output& output, const Skin& skin, const Written<Node>& nodes, NodeId user);

}  // namespace diorama::gltf

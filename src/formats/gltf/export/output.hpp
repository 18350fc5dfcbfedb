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

/// A document being written.
class Output {
 public:
  /// Without `side_files`, everything goes into the one buffer.
  Output(const Scene& exported, Warnings& sink, SideFiles beside)
      : scene(exported), warnings(sink), side_files(std::move(beside)) {}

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
  JsonRows accessors;

 private:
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
void write_nodes(Output& output, const WrittenAttachments& attachments, JsonText& root);

}  // namespace diorama::gltf

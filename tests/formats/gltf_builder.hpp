#pragma once

#include <map>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "base/bytes.hpp"
#include "diorama/load.hpp"
#include "support/files.hpp"

namespace diorama::test {

/// Assembles a glTF file from pieces of JSON. These are the members of an object without its
/// braces, and may use ' for ".
class GltfBuilder {
 public:
  /// Appends an object to a top-level array and returns its index.
  size_t add(const std::string& table, std::string_view members);
  /// Sets any other top-level member to a JSON value.
  void set(const std::string& key, std::string_view value);

  /// Appends to the buffer, `misalignment` bytes after a multiple of 4, and returns the view.
  size_t add_view(std::string_view bytes, std::string_view members = "", size_t misalignment = 0);
  template <class T>
  size_t add_view(const std::vector<T>& values, std::string_view members = "") {
    return add_view(as_text(std::as_bytes(std::span(values))), members);
  }

  /// Each adds a tightly packed accessor with its own view, and returns the accessor.
  size_t add_floats(const std::vector<float>& values, size_t components);
  size_t add_indices(const std::vector<uint32_t>& values);
  /// Vertex `i` lies at (i, 0, 0).
  size_t add_numbered_positions(size_t count);

  /// Adds a mesh of one primitive with these members.
  size_t add_primitive(std::string_view members);
  /// Adds an embedded image and a texture that uses it, and returns the texture.
  size_t add_texture();

  const std::string& buffer() const { return buffer_; }
  /// With no `uri`, the buffer is a GLB's.
  std::string json(std::string_view uri = "") const;
  std::string glb() const;

  /// Loads `glb()` from a file called "model.glb".
  Scene load(const LoadOptions& options = {}) const;
  /// The message with which `load` fails.
  std::string error(const LoadOptions& options = {}) const;

 private:
  std::map<std::string, std::vector<std::string>> tables_;
  std::map<std::string, std::string> members_ = {{"asset", "{'version':'2.0'}"}};
  std::string buffer_;
};

std::string make_glb(std::string json, std::string binary);

/// A valid PNG file of one row.
std::string png_file(uint32_t width = 1);

const Primitive& first_primitive(const Scene& scene);

template <class T>
std::vector<T> to_vector(const SharedArray<T>& array) {
  return {array.begin(), array.end()};
}

}  // namespace diorama::test

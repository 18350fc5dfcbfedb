#pragma once

#include <array>
#include <optional>
#include <span>
#include <vector>

#include "formats/gltf/textures.hpp"

namespace diorama::gltf {

/// A material, with what it needs of the primitives that use it.
struct MaterialBinding {
  MaterialId id;
  /// The `n` of the TEXCOORD_n that must go into each of `Primitive::uvs`, if a map reads it.
  std::array<std::optional<uint64_t>, 2> uv_sources;
};

/// Adds the document's materials in order, and returns an entry for each.
std::vector<MaterialBinding> read_materials(const Document& document,
                                            std::span<const SampledImage> textures,
                                            Table<Material>& table);

}  // namespace diorama::gltf

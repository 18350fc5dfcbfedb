#pragma once

#include "formats/fbx/textures.hpp"

namespace diorama::fbx {

/// The materials that models use, numbered in order of first use.
class MaterialList {
 public:
  static constexpr size_t none = SIZE_MAX;

  explicit MaterialList(const Document& document) : document_(document), textures_(document) {}

  /// A number or `none` for each material slot of a model. There is at least one.
  std::vector<size_t> slots_of(const Object& model, const Object& geometry);

  std::span<const ClassicMaterial> materials() const { return materials_; }
  UvSets uv_sets(size_t number) const { return number == none ? UvSets() : uv_sets_[number]; }
  /// Null for one that only stands for a texture.
  const Object* object(size_t number) const { return objects_[number]; }

 private:
  /// Textures by the property that they replace.
  using Textures = std::map<std::string_view, const Object*>;

  size_t number_of(const Object* material, const Textures& from_mesh);

  const Document& document_;
  TextureReader textures_;
  std::map<std::pair<const Object*, Textures>, size_t> numbers_;
  std::vector<ClassicMaterial> materials_;
  std::vector<UvSets> uv_sets_;
  std::vector<const Object*> objects_;
};

}  // namespace diorama::fbx

#pragma once

#include "formats/classic/classic_material.hpp"
#include "formats/fbx/geometry.hpp"

namespace diorama::fbx {

/// Turns `Texture` objects into maps, and finds the files that are embedded for them.
class TextureReader {
 public:
  explicit TextureReader(const Document& document);

  /// The map for a texture, which may be layered or procedural, or an absent one. If it reads a set
  /// of texture coordinates that `sets` lacks, it takes a free place there.
  ClassicMap read(const Object& texture, UvSets& sets, size_t& sets_used);

 private:
  const Object* picture_within(const Object& texture) const;
  Bytes embedded(const std::string_view& file);

  LoadContext& context_;
  std::map<std::string_view, const Record*> contents_;  // By both names of their files.
  std::map<const Record*, Bytes> decoded_;
};

}  // namespace diorama::fbx

#pragma once

#include <vector>

#include "formats/gltf/buffers.hpp"

namespace diorama::gltf {

/// What glTF calls a texture: an image with a sampler. `image` is null if it could not be read.
struct SampledImage {
  TextureId image;
  Sampler sampler;
  std::string missing;  ///< Without an image, what to call the one that it should have had.
};

/// Adds the images that the document's textures use, reading them in parallel but decoding none.
/// Images that name the same bytes share a row. Returns an entry for each texture.
std::vector<SampledImage> read_textures(const Document& document, const Buffers& buffers,
                                        Table<Texture>& table);

}  // namespace diorama::gltf

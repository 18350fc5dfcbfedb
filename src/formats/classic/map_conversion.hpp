#pragma once

#include "diorama/image.hpp"

// These take `rgba8` images, of which an empty one is absent. Two may differ in size.

namespace diorama {

/// `color`, or white, with `opacity` as its alpha: the alpha of that if it has any, else its grey.
Image pack_opacity(const Image& color, const Image& opacity);

/// Whether nearly every alpha is close to 0 or 255, so that a mask serves as well as blending.
bool is_cut_out(const Image& image);

/// Whether its alpha is nearly 0 in some places and over a half in others. Any other alpha, if no
/// material asks for it, is left over from painting or holds some other map.
bool has_holes(const Image& image);

/// glTF's packing of two grey maps. With `is_gloss`, the second is the inverse of roughness.
Image pack_metallic_roughness(const Image& metallic, const Image& roughness, bool is_gloss);

bool looks_like_normal_map(const Image& image);

/// White stands 1/64 of the picture's width above black. The picture tiles.
Image normals_from_heights(const Image& heights);

}  // namespace diorama

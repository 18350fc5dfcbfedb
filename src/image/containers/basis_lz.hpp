#pragma once

#include <cstddef>
#include <cstdint>
#include <span>
#include <vector>

#include <glm/ext/vector_uint3_sized.hpp>

#include "diorama/image.hpp"
#include "image/containers/huffman.hpp"

namespace diorama {

/// The codebooks that the ETC1S images of a KTX 2 file share, from the appendices on BasisLZ in
/// the KTX specification. An image is a pair of indices into them for each block of 4×4.
class BasisLz {
 public:
  /// `global_data` describes `image_count` images, and must outlive this object.
  BasisLz(std::span<const std::byte> global_data, size_t image_count);

  /// Decodes to `rgba8` the image of this number, which lies within the bytes of its `level`.
  Image decode(size_t image, std::span<const std::byte> level, uint32_t width,
               uint32_t height) const;

  /// A block's base colour, and which set of four steps in brightness is added to it.
  struct Endpoint {
    glm::u8vec3 color;
    uint8_t contrast;
  };

  /// The codes of everything in a slice, which holds an image's colours or its alpha.
  struct SliceCodes {
    HuffmanCode prediction;
    HuffmanCode endpoint_step;
    HuffmanCode selector;
    HuffmanCode selector_run;
    size_t history_size = 0;
  };

 private:
  Image decode_slice(std::span<const std::byte> slice, uint32_t width, uint32_t height) const;

  std::span<const std::byte> images_;
  std::vector<Endpoint> endpoints_;
  std::vector<uint32_t> selectors_;  ///< Two bits for each texel choose its step.
  SliceCodes codes_;
};

}  // namespace diorama

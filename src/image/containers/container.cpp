#include "image/containers/container.hpp"

#include "base/fail.hpp"
#include "image/convert.hpp"
#include "image/cube_map.hpp"
#include "image/mips.hpp"

namespace diorama {
namespace {

constexpr uint32_t max_layers = 65536;

Image present(const Image& stored, const Container& container) {
  const Presentation& presentation = container.presentation;
  Image image = swizzle(stored, presentation.swizzle);
  if (presentation.premultiplied_in) image = unpremultiply(image, *presentation.premultiplied_in);
  // The way that a GPU samples a cube map fixes which way up its faces are.
  if (container.shape.faces == cube_faces) return image;
  return flip(image, presentation.starts_on_the_right, presentation.starts_at_the_bottom);
}

}  // namespace

TextureShape checked_shape(TextureShape claimed) {
  claimed.height = std::max(claimed.height, 1U);
  claimed.layers = std::max(claimed.layers, 1U);
  claimed.levels = std::clamp(claimed.levels, 1U, mip_level_count(claimed.width, claimed.height));
  if (claimed.depth > 1) fail(ErrorKind::unsupported, "3D textures are not supported");
  if (claimed.layers > max_layers) {
    fail(ErrorKind::unsupported, "{} layers are over the limit of {}", claimed.layers, max_layers);
  }
  if (claimed.faces != 1 && claimed.faces != cube_faces) {
    fail("a texture has 1 or 6 faces, not {}", claimed.faces);
  }
  if (claimed.faces == cube_faces && claimed.width != claimed.height) {
    fail("the faces of a cube map must be square, not {}x{}", claimed.width, claimed.height);
  }
  return claimed;
}

Claims Container::claims() const {
  const char alpha = presentation.swizzle[3];
  return {shape.width, shape.height, most_pixels_per_byte / shape.faces,
          alpha == 'a' ? stores_alpha : alpha != '1', is_gltf_basis};
}

Image Container::picture() const {
  std::vector<Image> faces = read_faces(0, shape.faces);
  for (Image& face : faces) face = present(face, *this);
  if (faces.size() == cube_faces) return equirectangular_from_cube(std::span(faces).first<6>());
  if (faces[0].format != PixelFormat::bc7) return faces[0];
  return convert_image(faces[0], PixelFormat::rgba8, ColorSpace::srgb);
}

std::vector<Image> Container::levels() const {
  std::vector<Image> images;
  images.reserve(shape.levels);
  for (uint32_t level = 0; level < shape.levels; ++level) {
    images.push_back(with_context(fmt::format("mip level {}", level),
                                  [&] { return present(read_faces(level, 1)[0], *this); }));
  }
  return images;
}

}  // namespace diorama

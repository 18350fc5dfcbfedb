// A node's silhouette has a bit for each pixel that it would cover if nothing hid it. Shared
// between C++ and GLSL.
#ifndef DIORAMA_SHADING_SILHOUETTE_DATA_H
#define DIORAMA_SHADING_SILHOUETTE_DATA_H

#include "base/shared.h"

DIORAMA_SHARED_BEGIN(render)

const uint pixels_per_word = 32;
const uint no_word = 0xFFFFFFFF;

// A rectangle of words, each of which holds neighbouring pixels of one row.
struct SilhouetteData {
  uvec2 corner;
  uvec2 size;
  uint first_word;
};
CHECK_SIZE(SilhouetteData, 20)
DECLARE_ADDRESS(SilhouetteData, 4)

SHARED_FUNCTION uint word_at(SilhouetteData silhouette, uvec2 pixel) {
  const uvec2 place = uvec2(pixel.x / pixels_per_word, pixel.y) - silhouette.corner;
  if (place.x >= silhouette.size.x || place.y >= silhouette.size.y) return no_word;
  return silhouette.first_word + place.y * silhouette.size.x + place.x;
}

DIORAMA_SHARED_END

#endif

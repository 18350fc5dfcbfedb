// The colours of the debug views.
#ifndef DIORAMA_SHADING_DEBUG_COLORS_H
#define DIORAMA_SHADING_DEBUG_COLORS_H

#include "shading/math.h"

// Black for none, then blue for 1, cyan for 2, green for 4, yellow for 8, red for 16, white for 32.
FORMULA Vec3 heat(Float count) {
  const Float octave = log2(max(count, 1.0));
  const Vec3 color = Vec3(octave - 2.0, max(min(octave, 4.0 - octave), octave - 4.0),
                          max(2.0 - octave, octave - 4.0));
  return select(count > 0.0, saturate(color), Vec3(0.0));
}

// Grey at full detail, and otherwise a hue that turns with the logarithm of the error.
FORMULA Vec3 detail_color(Float error) {
  return select(error > 0.0, 0.55 + 0.45 * cos(log2(error) + Vec3(0.0, 2.1, 4.2)), Vec3(0.6));
}

#endif

// The state of one sample, and the random pairs that it takes in turn.
#ifndef DIORAMA_SHADING_SEQUENCE_H
#define DIORAMA_SHADING_SEQUENCE_H

#include "shading/random.h"

Uint sequence_index;
Uint sequence_seed;

Vec2 random_pair(Uint seed) { return sobol_pair(sequence_index, seed); }

// Call it only where all lanes do, or a pixel's samples would depend on its neighbours in them.
Vec2 next_pair() {
  sequence_seed = hash(sequence_seed + 3U);
  return random_pair(sequence_seed);
}

#endif

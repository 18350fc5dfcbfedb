// Low-discrepancy samples: pairs from the first two dimensions of Sobol's sequence, each pair
// shuffled and scrambled apart (Burley, "Practical Hash-based Owen Scrambling").
#ifndef DIORAMA_SHADING_RANDOM_H
#define DIORAMA_SHADING_RANDOM_H

#include "shading/lanes.h"

FORMULA Uint hash(Uint x) {
  x = (x ^ x >> 16) * 0x7FEB352DU;
  x = (x ^ x >> 15) * 0x846CA68BU;
  return x ^ x >> 16;
}

FORMULA Uint hash(Uint a, Uint b) { return hash(hash(a + 0x9E3779B9U) + b); }

// Each bit depends only on itself and those below it. The result's bits are reversed.
FORMULA Uint scramble(Uint x, Uint seed) {
  x += seed;
  x ^= x * 0x6C50B47CU;
  x ^= x * 0xB82F1E52U;
  x ^= x * 0xC7AFE638U;
  x ^= x * 0x8D22F6E6U;
  return bitfieldReverse(x);
}

// The second dimension's matrix is Pascal's triangle modulo 2.
FORMULA Uint second_dimension(Uint x) {
  x ^= x >> 1 & 0x55555555U;
  x ^= x >> 2 & 0x33333333U;
  x ^= x >> 4 & 0x0F0F0F0FU;
  x ^= x >> 8 & 0x00FF00FFU;
  return x ^ x >> 16;
}

// Sample `number` of the pair that `seed` names. Both lie in [0, 1).
FORMULA Vec2 sobol_pair(Uint number, Uint seed) {
  const Uint index = scramble(bitfieldReverse(number), seed);
  return Vec2(Float(scramble(index, hash(seed + 1U)) >> 8),
              Float(scramble(second_dimension(index), hash(seed + 2U)) >> 8)) *
         (1.0 / 16777216.0);
}

// Keeps one of several weighted candidates. Returns whether this one replaces the last, and leaves
// `random` fit for the next.
FORMULA Bool prefer(Float weight, INOUT(Float) total, INOUT(Float) random) {
  const Bool counts = weight > 0.0;
  total += select(counts, weight, 0.0);
  const Float chance = select(counts, weight / total, 0.0);
  const Bool is_taken = random < chance;
  random = min(select(is_taken, random, random - chance) / select(is_taken, chance, 1.0 - chance),
               0.9999999);
  return is_taken;
}

#endif

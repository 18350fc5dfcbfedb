// Low-discrepancy samples: pairs from the first two dimensions of Sobol's sequence, each pair
// shuffled and scrambled apart (Burley, "Practical Hash-based Owen Scrambling").
#ifndef DIORAMA_RANDOM_GLSL
#define DIORAMA_RANDOM_GLSL

uint sequence_index;
uint sequence_seed;

uint hash(uint x) {
  x = (x ^ x >> 16) * 0x7FEB352Du;
  x = (x ^ x >> 15) * 0x846CA68Bu;
  return x ^ x >> 16;
}

uint hash(uint a, uint b) { return hash(hash(a + 0x9E3779B9u) + b); }

// Each bit depends only on itself and those below it. The result's bits are reversed.
uint scramble(uint x, uint seed) {
  x += seed;
  x ^= x * 0x6C50B47Cu;
  x ^= x * 0xB82F1E52u;
  x ^= x * 0xC7AFE638u;
  x ^= x * 0x8D22F6E6u;
  return bitfieldReverse(x);
}

// The second dimension's matrix is Pascal's triangle modulo 2.
uint second_dimension(uint x) {
  x ^= x >> 1 & 0x55555555u;
  x ^= x >> 2 & 0x33333333u;
  x ^= x >> 4 & 0x0F0F0F0Fu;
  x ^= x >> 8 & 0x00FF00FFu;
  return x ^ x >> 16;
}

// The sample `sequence_index` of the pair that `seed` names. Both lie in [0, 1).
vec2 random_pair(uint seed) {
  const uint index = scramble(bitfieldReverse(sequence_index), seed);
  const uvec2 bits =
      uvec2(scramble(index, hash(seed + 1)), scramble(second_dimension(index), hash(seed + 2)));
  return vec2(bits >> 8) / 16777216.0;
}

vec2 next_pair() { return random_pair(sequence_seed = hash(sequence_seed + 3)); }

// Keeps one of several weighted candidates. Returns whether this one replaces the last, and leaves
// `random` fit for the next.
bool prefer(float weight, inout float total, inout float random) {
  if (!(weight > 0.0)) return false;
  total += weight;
  const float chance = weight / total;
  const bool is_taken = random < chance;
  random = min(is_taken ? random / chance : (random - chance) / (1.0 - chance), 0.9999999);
  return is_taken;
}

#endif

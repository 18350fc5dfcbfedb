#pragma once

#include <array>
#include <cstdint>

// The tables of BC6H and BC7, from the chapter "BPTC Compressed Texture Image Formats" of the
// Khronos Data Format Specification.

namespace diorama::bptc {

/// Divides the 16 texels of a block among up to three subsets, each with its own two endpoints.
struct Partition {
  std::array<uint8_t, 16> subset{};
  /// The texel of each subset whose index is stored without its top bit, which is zero.
  std::array<uint8_t, 3> anchor{};

  constexpr Partition() = default;

  /// One letter a texel, row by row, names its subset. Capitals are anchors.
  constexpr Partition(const char* letters) {
    for (uint8_t texel = 0; texel < 16; ++texel) {
      const bool is_anchor = letters[texel] < 'a';
      subset[texel] = letters[texel] - (is_anchor ? 'A' : 'a');
      if (is_anchor) anchor[subset[texel]] = texel;
    }
  }
};

inline constexpr Partition undivided;

inline constexpr std::array<Partition, 64> halves = {
    "AabbaabbaabbaabB", "AaabaaabaaabaaaB", "AbbbabbbabbbabbB", "AaabaabbaabbabbB",
    "AaaaaaabaaabaabB", "AabbabbbabbbbbbB", "AaabaabbabbbbbbB", "AaaaaaabaabbabbB",
    "AaaaaaaaaaabaabB", "AabbabbbbbbbbbbB", "AaaaaaababbbbbbB", "AaaaaaaaaaababbB",
    "AaababbbbbbbbbbB", "AaaaaaaabbbbbbbB", "AaaabbbbbbbbbbbB", "AaaaaaaaaaaabbbB",
    "AaaabaaabbbabbbB", "AbBbaaabaaaaaaaa", "AaaaaaaaBaaabbba", "AbBbaabbaaabaaaa",
    "AaBbaaabaaaaaaaa", "AaaabaaaBbaabbba", "AaaaaaaaBaaabbaa", "AbbbaabbaabbaaaB",
    "AaBbaaabaaabaaaa", "AaaabaaaBaaabbaa", "AbBaabbaabbaabba", "AaBbabbaabbabbaa",
    "AaababbbBbbabaaa", "AaaabbbbBbbbaaaa", "AbBbaaabbaaabbba", "AaBbbaabbaabbbaa",
    "AbababababababaB", "AaaabbbbaaaabbbB", "AbabbaBaababbaba", "AabbaabbBbaabbaa",
    "AaBbbbaaaabbbbaa", "AbabababBabababa", "AbbabaababbabaaB", "AbabbabababaabaB",
    "AbBbaabbbbaabbba", "AaabaabbBbaabaaa", "AaBbaabaabaabbaa", "AaBbbabbbbabbbaa",
    "AbBabaabbaababba", "AabbbbaabbaaaabB", "AbbaabbabaabbaaB", "AaaaabBaabbaaaaa",
    "AbaabbBaabaaaaaa", "AaBaabbbaabaaaaa", "AaaaaaBaabbbaaba", "AaaaabaaBbbaabaa",
    "AbbabbaabaabaabB", "AabbabbabbaabaaB", "AbBaaabbbaabbbaa", "AaBbbaabbbaaabba",
    "AbbabbaabbaabaaB", "AbbaaabbaabbbaaB", "AbbbbbbabaaaaaaB", "AaabbaaabbbaabbB",
    "AaaabbbbaabbaabB", "AaBbaabbbbbbaaaa", "AaBaaababbbabbba", "AbaaabaaabbbabbB"};

inline constexpr std::array<Partition, 64> thirds = {
    "AabBaabbaccbcccC", "AaaBaabbCcbbcccb", "AaaacaabCcbbccbB", "AccCaaccaabbabbB",
    "AaaaaaaaBbccbbcC", "AabBaabbaaccaacC", "AacCaaccbbbbbbbB", "AabbaabbCcbbccbB",
    "AaaaaaaaBbbbcccC", "AaaabbbbBbbbcccC", "AaaabbBbcccccccC", "AabcaaBcaabcaabC",
    "AbbcabBcabbcabbC", "AbccaBccabccabcC", "AabBabbcbbccbccC", "AabBcaabCcaaccca",
    "AaaBaabbabbcbbcC", "AbbBaabbCaabccaa", "AaaabbccBbccbbcC", "AacCaaccaaccbbbB",
    "AbbBabbbacccaccC", "AaaBaaabCccbcccb", "AaaaaaBbabccabcC", "AaaabbaaCcBaccba",
    "AbcCaBccaabbaaaa", "AabcaabcBbcccccC", "AbbabcCbBccbabba", "AaaaabBabcCbbccb",
    "AaccbbacBbacaacC", "AbbaaBbacaaccccC", "AabbabccabCcaabB", "AaaacaaaCcbbcccB",
    "AaaaaaacBbccbccC", "AccCaaccaabcaabB", "AabBaabcaaccaccC", "AbcaaBcaabCaabca",
    "AaaabbBbccCcaaaa", "AbcabcabCaBcabca", "AbcacabcBCababca", "AabbccaabbCcaabB",
    "AabbbbCcccaaaabB", "AbaBababcccccccC", "AaaaaaaaCbcbcbcB", "AaccbBccaaccbbcC",
    "AacCaabbaaccaabB", "AccabcCbaccabccB", "AbabccCcccccabaB", "AaaacbcbCbcbcbcB",
    "AbaBababababcccC", "AccCabbbacccabbB", "AaacbBbcaaacbbbC", "AaaacBbccbbccbbC",
    "AcccaBbbabbbaccC", "AaacbbbcBbbcaaaC", "AbbaaBbaabbacccC", "AaaaaaaacbBccbbC",
    "AbbaaBbacccccccC", "AaccaabbaaBbaacC", "AaccbbccBbccaacC", "AaaaaaaaaaaacBbC",
    "AaaCaaabaaacaaaB", "AcccbcccacccBccC", "AbaBcccccccccccC", "AbbBcabbCcabccca"};

constexpr const Partition& partition(int subsets, unsigned number) {
  if (subsets == 1) return undivided;
  return subsets == 2 ? halves[number] : thirds[number];
}

/// How far an index of `bits` bits lies from the first endpoint to the second, in 64ths.
constexpr int weight(int index, int bits) {
  const int last = (1 << bits) - 1;
  return (64 * index + last / 2) / last;
}

/// A parity bit is one more low bit for all channels of an endpoint, or of a subset's pair.
enum class Parity : uint8_t { none, per_endpoint, per_subset };

/// The sizes in bits of a BC7 block's fields, in the order that they are stored.
struct Mode {
  int subsets;
  int partition_bits;
  int rotation_bits;   ///< Names a colour channel that trades places with alpha.
  int selection_bits;  ///< Says that the two sets of indices trade roles.
  int color_bits;
  int alpha_bits;
  Parity parity;
  int index_bits;
  int second_index_bits;  ///< Alpha's own indices.
};

inline constexpr std::array<Mode, 8> bc7_modes = {{
    {3, 4, 0, 0, 4, 0, Parity::per_endpoint, 3, 0},
    {2, 6, 0, 0, 6, 0, Parity::per_subset, 3, 0},
    {3, 6, 0, 0, 5, 0, Parity::none, 2, 0},
    {2, 6, 0, 0, 7, 0, Parity::per_endpoint, 2, 0},
    {1, 0, 2, 1, 5, 6, Parity::none, 2, 3},
    {1, 0, 2, 0, 7, 8, Parity::none, 2, 2},
    {1, 0, 0, 0, 7, 7, Parity::per_endpoint, 4, 0},
    {2, 6, 0, 0, 5, 5, Parity::per_endpoint, 2, 0},
}};

}  // namespace diorama::bptc

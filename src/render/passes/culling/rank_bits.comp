#version 460

// A prefix sum over the words' bit counts, in one workgroup. With 32 items a word, a million items
// are only 245 words a thread.

#include "gpu/bindings.h"
#include "render/passes/culling/culling.h"

layout(local_size_x = rank_group_size) in;
PUSH_CONSTANTS { RankBits pass; };

shared uint totals[rank_group_size];

void main() {
  const uint thread = gl_LocalInvocationID.x;
  const uint share = (pass.word_count + rank_group_size - 1) / rank_group_size;
  const uint begin = thread * share;
  const uint end = min(begin + share, pass.word_count);

  uint total = 0;
  for (uint word = begin; word < end; ++word) total += bitCount(pass.bits.words.at[word]);
  totals[thread] = total;
  barrier();

  uint rank = 0;
  for (uint earlier = 0; earlier < thread; ++earlier) rank += totals[earlier];
  for (uint word = begin; word < end; ++word) {
    pass.bits.ranks.at[word] = rank;
    rank += bitCount(pass.bits.words.at[word]);
  }
}

// The push constants of the culling shaders, shared between C++ and GLSL.
#ifndef DIORAMA_RENDER_CULLING_H
#define DIORAMA_RENDER_CULLING_H

#include "render/frame_data.h"
#include "render/scene/scene_data.h"

DIORAMA_SHARED_BEGIN(render)

// A bit for each item of a list, and for each word of bits the number set in the words before it.
// Both have a word to spare, so that the end of the list has a rank too.
struct RankedBits {
  ADDRESS(uint) words;
  ADDRESS(uint) ranks;
};

struct DrawCommand {
  uint index_count;
  uint instance_count;
  uint first_index;
  uint vertex_offset;
  uint first_instance;
};
CHECK_SIZE(DrawCommand, 20)
DECLARE_ADDRESS(DrawCommand, 4)

struct CullObjects {
  ADDRESS(BoxBlock) boxes;
  ADDRESS(uint) visible;
  uint object_count;
};

const uint rank_group_size = 128;
struct RankBits {
  RankedBits bits;
  uint word_count;
};

struct WriteInstances {
  RankedBits visible;
  ADDRESS(ObjectData) objects;
  ADDRESS(BatchData) batches;
  ADDRESS(InstanceData) instances;
  ADDRESS(uint) drawn_batches;
  uint object_count;
};

struct WriteDraws {
  RankedBits visible;
  RankedBits drawn;
  ADDRESS(BatchData) batches;
  ADDRESS(DrawCommand) commands;
  ADDRESS(uint) counts;
  ADDRESS(Counters) counters;
  uint batch_count;
};

DIORAMA_SHARED_END

#ifndef __cplusplus
bool is_set(RankedBits bits, uint item) {
  return (bits.words.at[item / 32] >> (item % 32) & 1) != 0;
}

// The number of set bits before `item`: its place in the compacted list.
uint rank_of(RankedBits bits, uint item) {
  return bits.ranks.at[item / 32] + bitCount(bits.words.at[item / 32] & ((1u << (item % 32)) - 1));
}

void set_bit(ADDRESS(uint) words, uint item) { atomicOr(words.at[item / 32], 1u << (item % 32)); }
#endif

#endif

#include "vulkan/drawing/data_targets.h"

// A shader with side effects runs before the depth test, so hidden fragments count too.
void mark_silhouette(SilhouetteSink sink, uint id) {
  const uvec2 pixel = uvec2(gl_FragCoord.xy);
  const uint word = word_at(sink.by_id.at[id], pixel);
  if (word != no_word) atomicOr(sink.words.at[word], 1u << pixel.x % pixels_per_word);
}

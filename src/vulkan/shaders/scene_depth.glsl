#include "vulkan/shaders/view.glsl"

layout(constant_id = 0) const bool is_multisampled = false;
SAMPLED(0) sampler2D depths;
SAMPLED(1) sampler2DMS sample_depths;

// Of one sample of this pixel.
float scene_depth(int index) {
  return is_multisampled ? texelFetch(sample_depths, this_pixel(), index).r
                         : texelFetch(depths, this_pixel(), 0).r;
}

// Of the nearest opaque surface at this pixel, along the view.
float scene_distance() {
  const float depth = scene_depth(0);
  return depth > 0.0 ? distance_at(depth) : endless;
}

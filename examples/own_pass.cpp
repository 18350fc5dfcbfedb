// Adds haze to the demo scene with a fragment shader of its own, haze.frag.

#include <iostream>

#include <diorama/diorama.hpp>

int main() try {
  const diorama::CustomPass haze{.name = "haze",
                                 .spirv =
#include "haze.frag.inc"
                                     , .constants = {0.5F, 0.6F, 0.7F, 0.4F}};
  const diorama::Shot shot{.width = 640, .height = 360, .passes = {haze}};
  diorama::write_image(diorama::Renderer().render(diorama::demo_scene(), shot).image,
                       "own_pass.png");
} catch (const std::exception& error) {
  std::cerr << error.what() << '\n';
  return 1;
}

// Renders the model named on the command line, or else the demo scene, to first_picture.png.

#include <iostream>

#include <diorama/diorama.hpp>

int main(int argc, char** argv) {
  try {
    const diorama::Scene scene = argc > 1 ? diorama::load_scene(argv[1]) : diorama::demo_scene();
    diorama::Renderer renderer;
    const diorama::Picture picture = renderer.render(scene, {.width = 640, .height = 360});
    diorama::write_image(picture.image, "first_picture.png");
  } catch (const diorama::Error& error) {
    std::cerr << error.what() << '\n';
    return 1;
  }
}

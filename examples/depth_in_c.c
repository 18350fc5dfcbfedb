/* Renders a model to a picture, and prints the depth at its middle.
 *
 *   cc depth_in_c.c -ldiorama_c -o depth_in_c && ./depth_in_c chair.glb chair.png */
#include <diorama/diorama.h>
#include <stdio.h>
#include <stdlib.h>

static void check(diorama_status status) {
  if (status == DIORAMA_OK) return;
  fprintf(stderr, "error: %s\n", diorama_last_error());
  exit(EXIT_FAILURE);
}

int main(int argc, char** argv) {
  if (argc != 3) {
    fputs("usage: depth_in_c MODEL PICTURE\n", stderr);
    return EXIT_FAILURE;
  }
  diorama_settings* settings = NULL;
  check(diorama_settings_create(&settings));
  check(diorama_settings_set(settings, "width", "640"));
  check(diorama_settings_set(settings, "height", "480"));
  check(diorama_settings_set(settings, "labels", "depth"));
  check(diorama_settings_set(settings, "shadows.ground", "true"));

  diorama_scene* scene = NULL;
  diorama_renderer* renderer = NULL;
  diorama_picture* picture = NULL;
  check(diorama_scene_load(argv[1], settings, &scene));
  for (size_t i = 0; diorama_scene_warning(scene, i) != NULL; ++i)
    fprintf(stderr, "warning: %s\n", diorama_scene_warning(scene, i));
  check(diorama_renderer_create(settings, &renderer));
  check(diorama_render(renderer, scene, settings, &picture));
  check(diorama_picture_save(picture, "color", argv[2]));

  const void* pixels = NULL;
  check(diorama_picture_pixels(picture, "depth", &pixels, NULL, NULL));
  const size_t width = diorama_picture_width(picture);
  const size_t height = diorama_picture_height(picture);
  printf("%g\n", ((const float*)pixels)[height / 2 * width + width / 2]);

  diorama_picture_destroy(picture);
  diorama_renderer_destroy(renderer);
  diorama_scene_destroy(scene);
  diorama_settings_destroy(settings);
  return EXIT_SUCCESS;
}

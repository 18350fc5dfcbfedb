// filter_studio FILE: writes the maps of the built-in environment, for the build to embed.
#include <cstdio>
#include <exception>

#include "diorama/files.hpp"
#include "environment/maps.hpp"

int main(int argc, char** argv) try {
  using namespace diorama::render;
  if (argc != 2) return 2;
  diorama::write_file(argv[1], filter_environment(clean_radiance({}), {}).bytes);
} catch (const std::exception& error) {
  std::fprintf(stderr, "filter_studio: %s\n", error.what());
  return 1;
}

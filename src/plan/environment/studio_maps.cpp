#include "plan/environment/studio_maps.hpp"

#include "environment/maps.hpp"

// Four megabytes would take a compiler many seconds as an array.
asm(".pushsection .rodata\n"
    ".balign 16\n"
    "diorama_studio_maps:\n"
    ".incbin \"" DIORAMA_STUDIO_MAPS
    "\"\n"
    ".popsection");
extern "C" [[gnu::visibility("hidden")]] const std::byte diorama_studio_maps[];

namespace diorama::render {

Bytes studio_maps() { return {nullptr, {diorama_studio_maps, FilteredMaps::size_in_bytes()}}; }

}  // namespace diorama::render

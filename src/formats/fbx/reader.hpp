#pragma once

#include "formats/load_context.hpp"

// FBX 6 and 7, binary and text. Autodesk publishes no specification; the facts here are those that
// the files of Maya, 3ds Max, MotionBuilder and Blender show, and that the ufbx project records.

namespace diorama::fbx {

bool recognises(std::span<const std::byte> file);

Scene read(const Bytes& file, LoadContext& context);

}  // namespace diorama::fbx

#include <algorithm>

#include <fmt/format.h>

#include "base/fail.hpp"
#include "diorama/scene.hpp"

namespace diorama {

void apply_variant(Scene& scene, std::string_view name) {
  if (std::ranges::count(scene.variants, name) == 0) {
    if (scene.variants.empty())
      fail(ErrorKind::usage, "there is no variant '{}': the scene has none", name);
    fail(ErrorKind::usage, "there is no variant '{}'; the variants are '{}'", name,
         fmt::join(scene.variants, "', '"));
  }
  for (const MeshId mesh : scene.meshes.ids()) {
    for (size_t index = 0; index < scene.meshes[mesh].primitives.size(); ++index) {
      for (const auto& [variant, material] : scene.meshes[mesh].primitives[index].variants) {
        if (variant >= scene.variants.size() || scene.variants[variant] != name) continue;
        scene.meshes.edit(mesh).primitives[index].material = material;
      }
    }
  }
}

}  // namespace diorama

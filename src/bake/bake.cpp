#include "bake/steps.hpp"

namespace diorama {

Scene bake(const Scene& scene, const BakeOptions& options) {
  Scene baked = scene;
  if (options.merge_by_material) merge_by_material(baked);
  Warnings warnings;
  // Textures go first, because a normal map that is dropped needs no tangents.
  bake_textures(baked, options, warnings);
  bake_meshes(baked, options);
  for (std::string& warning : warnings.take()) baked.source.warnings.push_back(std::move(warning));
  return baked;
}

}  // namespace diorama

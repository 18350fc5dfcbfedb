#include <algorithm>

#include "formats/classic/polygon_mesh.hpp"
#include "import/assimp/convert.hpp"

namespace diorama::assimp {

Primitive convert_mesh(const aiMesh& mesh) {
  if (!mesh.HasPositions()) return {};
  VertexPools pools;
  for (unsigned i = 0; i < mesh.mNumVertices; ++i) {
    const glm::vec3 position = to_vector(mesh.mVertices[i]);
    pools.positions.push_back(std::isfinite(glm::length(glm::dvec3(position))) ? position
                                                                               : glm::vec3(0));
    if (mesh.HasNormals()) pools.normals.push_back(to_vector(mesh.mNormals[i]));
    if (mesh.HasTextureCoords(0)) pools.uvs.emplace_back(to_vector(mesh.mTextureCoords[0][i]));
    if (mesh.HasVertexColors(0)) {
      const aiColor4D& color = mesh.mColors[0][i];
      pools.colors.push_back(vertex_color_from({color.r, color.g, color.b}));
    }
  }
  // Modellers leave a layer of colours that nobody painted, all black.
  if (std::ranges::count(pools.colors, glm::vec4(0, 0, 0, 1)) == std::ssize(pools.colors))
    pools.colors.clear();

  Primitive primitive = make_point_cloud(pools);
  primitive.targets = convert_targets(mesh);
  if (mesh.HasTextureCoords(1)) {
    primitive.uvs[1] =
        SharedArray<glm::vec2>::build(mesh.mNumVertices, [&](std::span<glm::vec2> out) {
          for (size_t i = 0; i < out.size(); ++i)
            out[i] = flipped_uv(to_vector(mesh.mTextureCoords[1][i]));
        });
  }
  if (!mesh.HasFaces()) return primitive;

  const unsigned corners = std::clamp(mesh.mFaces[0].mNumIndices, 1U, 3U);
  std::vector<uint32_t> indices;
  for (const aiFace& face : std::span(mesh.mFaces, mesh.mNumFaces)) {
    if (face.mNumIndices == corners)
      indices.insert(indices.end(), face.mIndices, face.mIndices + corners);
  }
  if (indices.empty()) return {};
  primitive.topology = static_cast<Topology>(corners);
  primitive.indices = std::move(indices);
  return primitive;
}

}  // namespace diorama::assimp

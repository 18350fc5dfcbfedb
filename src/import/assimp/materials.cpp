#include "image/pixels.hpp"
#include "import/assimp/convert.hpp"

namespace diorama::assimp {
namespace {

Bytes embedded_file(const aiTexture& texture) {
  if (texture.mHeight == 0)
    return Bytes::copy_of({reinterpret_cast<const std::byte*>(texture.pcData), texture.mWidth});
  const Image image =
      build_image<Rgba8>(texture.mWidth, texture.mHeight, [&](std::span<Rgba8> out) {
        std::transform(
            texture.pcData, texture.pcData + out.size(), out.begin(),
            [](const aiTexel& texel) { return Rgba8(texel.r, texel.g, texel.b, texel.a); });
      });
  return encode_image(image, ImageFileType::png);
}

Wrap to_wrap(aiTextureMapMode mode) {
  if (mode == aiTextureMapMode_Mirror) return Wrap::mirrored_repeat;
  return mode == aiTextureMapMode_Wrap ? Wrap::repeat : Wrap::clamp_to_edge;
}

/// The first texture of the first of `types` that the material has.
ClassicMap find_map(const aiScene& scene, const aiMaterial& material,
                    std::initializer_list<aiTextureType> types) {
  for (const aiTextureType type : types) {
    aiString path;
    unsigned uv_set = 0;
    std::array<aiTextureMapMode, 3> wraps{};
    if (material.GetTexture(type, 0, &path, nullptr, &uv_set, nullptr, nullptr, wraps.data()) !=
        AI_SUCCESS)
      continue;
    ClassicMap map{path.C_Str()};
    if (const aiTexture* texture = scene.GetEmbeddedTexture(path.C_Str()))
      map.embedded = embedded_file(*texture);
    map.placement.uv_set = uv_set == 1 ? 1 : 0;
    map.placement.sampler = {.wrap_u = to_wrap(wraps[0]), .wrap_v = to_wrap(wraps[1])};
    if (aiUVTransform t; material.Get(AI_MATKEY_UVTRANSFORM(type, 0), t) == AI_SUCCESS) {
      map.placement.transform = flipped_transform(
          {t.mScaling.x, t.mScaling.y}, {t.mTranslation.x, t.mTranslation.y}, t.mRotation);
    }
    return map;
  }
  return {};
}

}  // namespace

ClassicMaterial convert_material(const aiScene& scene, const aiMaterial& material,
                                 Dialect dialect) {
  const auto map = [&](std::initializer_list<aiTextureType> types) {
    return find_map(scene, material, types);
  };
  ClassicMaterial classic{
      .name = material.GetName().C_Str(),
      .diffuse_map = map({aiTextureType_BASE_COLOR, aiTextureType_DIFFUSE}),
      .opacity_map = map({aiTextureType_OPACITY}),
      .metallic_map = map({aiTextureType_METALNESS}),
      .roughness_map = map({aiTextureType_DIFFUSE_ROUGHNESS}),
      .gloss_map = map({aiTextureType_SHININESS}),
      // Files put normals and heights under either name, so the picture itself decides.
      .bump_map = map({aiTextureType_NORMALS, aiTextureType_NORMAL_CAMERA, aiTextureType_HEIGHT}),
      .emissive_map = map({aiTextureType_EMISSION_COLOR, aiTextureType_EMISSIVE}),
      .occlusion_map = map({aiTextureType_AMBIENT_OCCLUSION})};

  aiColor3D color;
  if (material.Get(AI_MATKEY_BASE_COLOR, color) == AI_SUCCESS ||
      material.Get(AI_MATKEY_COLOR_DIFFUSE, color) == AI_SUCCESS) {
    classic.diffuse = to_vector(color);
  }
  if (material.Get(AI_MATKEY_COLOR_EMISSIVE, color) == AI_SUCCESS)
    classic.emissive = to_vector(color);
  if (material.Get(AI_MATKEY_COLOR_SPECULAR, color) == AI_SUCCESS)
    classic.specular = glm::length(to_vector(color));
  material.Get(AI_MATKEY_SHININESS, classic.shininess);
  material.Get(AI_MATKEY_METALLIC_FACTOR, classic.metallic);
  material.Get(AI_MATKEY_ROUGHNESS_FACTOR, classic.roughness);
  material.Get(AI_MATKEY_OPACITY, classic.opacity);
  // Exporters disagree on whether 0 is solid or clear, and nobody means an invisible material.
  if (classic.opacity <= 0) classic.opacity = 1;
  if (dialect != Dialect::studio_3ds) material.Get(AI_MATKEY_BUMPSCALING, classic.bump_scale);
  if (classic.bump_scale == 0) classic.bump_scale = 1;

  // A path that starts with two slashes is relative to the .blend file.
  for (ClassicMap* one : {&classic.diffuse_map, &classic.opacity_map, &classic.gloss_map,
                          &classic.bump_map, &classic.emissive_map}) {
    if (dialect == Dialect::blender && one->file.starts_with("//")) one->file.erase(0, 2);
  }
  return classic;
}

}  // namespace diorama::assimp

#include "import/assimp/reader.hpp"

#include <map>

#include <assimp/IOSystem.hpp>
#include <assimp/Importer.hpp>
#include <assimp/MemoryIOWrapper.h>
#include <assimp/commonMetaData.h>
#include <assimp/config.h>
#include <assimp/postprocess.h>

#include "base/bytes.hpp"
#include "formats/encoding.hpp"
#include "formats/up_axis.hpp"
#include "import/assimp/convert.hpp"

namespace diorama::assimp {
namespace {

/// Assimp 5.2 skips lines of an MD5 file, its frame rate among them, unless they end in CR LF.
Bytes with_md5_line_ends(const Bytes& file) {
  if (as_text(file).substr(0, 256).find("MD5Version") == std::string_view::npos) return file;
  std::vector<std::byte> text;
  for (const std::byte byte : file) {
    if (byte == std::byte{'\n'}) text.push_back(std::byte{'\r'});
    if (byte != std::byte{'\r'}) text.push_back(byte);
  }
  return text;
}

/// The only files that Assimp can reach.
class FetchedFiles : public Assimp::IOSystem {
 public:
  FetchedFiles(const std::string& name, const Bytes& model, const Fetch& fetch)
      : fetch_(fetch), files_{{name, with_md5_line_ends(model)}} {}

  bool Exists(const char* name) const override { return find(name).has_value(); }
  char getOsSeparator() const override { return '/'; }
  Assimp::IOStream* Open(const char* name, const char* /*mode*/) override {
    const std::optional<Bytes>& file = find(name);
    if (!file) return nullptr;
    return new Assimp::MemoryIOStream(reinterpret_cast<const uint8_t*>(file->data()), file->size());
  }
  void Close(Assimp::IOStream* stream) override { delete stream; }

 private:
  const std::optional<Bytes>& find(std::string name) const {
    while (name.starts_with("./")) name.erase(0, 2);
    const auto [found, is_new] = files_.try_emplace(name);
    std::optional<Bytes>& file = found->second;
    if (is_new) file = fetch_(name);
    if (is_new && file) file = with_md5_line_ends(*file);
    return file;
  }

  const Fetch& fetch_;
  mutable std::map<std::string, std::optional<Bytes>> files_;
};

void configure(Assimp::Importer& importer, bool ignore_up) {
  // The library has read these itself if they are what they claim, and Assimp's readers of them
  // would take almost any text for an empty model.
  for (const char* own : {"obj", "fbx", "off", "ply", "stl", "3mf", "gltf", "glb"}) {
    while (Assimp::BaseImporter* loader = importer.GetImporter(own)) {
      if (importer.UnregisterLoader(loader) != AI_SUCCESS) break;
    }
  }
  importer.SetPropertyBool(AI_CONFIG_IMPORT_NO_SKELETON_MESHES, true);
  importer.SetPropertyBool(AI_CONFIG_IMPORT_COLLADA_USE_COLLADA_NAMES, true);
  importer.SetPropertyBool(AI_CONFIG_IMPORT_COLLADA_IGNORE_UP_DIRECTION, ignore_up);
}

/// Assimp 5.2 refuses a Collada colour that has blanks before its first number.
Bytes without_blanks_after_tags(const Bytes& model) {
  if (as_text(model).substr(0, 1024).find("<COLLADA") == std::string_view::npos) return model;
  std::vector<std::byte> text;
  text.reserve(model.size());
  for (const std::byte byte : model) {
    const bool is_blank = byte <= std::byte{' '};
    if (!is_blank || text.empty() || text.back() != std::byte{'>'}) text.push_back(byte);
  }
  return text;
}

const aiScene& load(Assimp::Importer& importer, const std::string& name, const Bytes& model,
                    const Fetch& fetch) {
  constexpr unsigned steps = aiProcess_Triangulate | aiProcess_SortByPType | aiProcess_GenUVCoords |
                             aiProcess_JoinIdenticalVertices;
  std::vector<std::string> reasons;
  // With an extension that it does not know, Assimp goes by the content.
  for (const std::string& attempt : {name, name + ".unknown"}) {
    importer.SetIOHandler(new FetchedFiles(attempt, model, fetch));
    if (const aiScene* scene = importer.ReadFile(attempt, steps)) return *scene;
    const std::string reason = importer.GetErrorString();
    if (reason.find("bad_alloc") != std::string::npos) throw std::bad_alloc();
    if (!reason.starts_with("No suitable reader")) reasons.push_back(reason);
  }
  if (!reasons.empty()) fail("cannot be read: {}", utf8_or_western(reasons.front().substr(0, 500)));
  throw helper::UnknownFormat();
}

std::string metadata_text(const aiScene& scene, const char* key) {
  aiString text;
  return scene.mMetaData != nullptr && scene.mMetaData->Get(key, text)
             ? utf8_or_western(text.C_Str())
             : "";
}

std::pair<Dialect, std::string> identify(const aiScene& scene) {
  const std::string importer = metadata_text(scene, AI_METADATA_SOURCE_FORMAT);
  const auto says = [&](const char* word) { return importer.find(word) != std::string::npos; };
  if (says("Blender")) return {Dialect::blender, "Blender"};
  if (says("Collada")) return {Dialect::collada, "Collada"};
  if (says("3DS")) return {Dialect::studio_3ds, "3DS"};
  if (says("MD5")) return {Dialect::md5, "MD5"};
  return {Dialect::other, importer.substr(0, importer.find(" Importer"))};
}

void describe_source(const aiScene& source, SourceInfo& info) {
  info.generator = metadata_text(source, AI_METADATA_SOURCE_GENERATOR);
  info.copyright = metadata_text(source, AI_METADATA_SOURCE_COPYRIGHT);
}

}  // namespace

helper::Imported read(const std::string& name, const Bytes& model, bool ignore_up,
                      const Fetch& fetch) {
  Assimp::Importer importer;
  configure(importer, ignore_up);
  const Bytes tidied = without_blanks_after_tags(model);
  const aiScene& source = load(importer, name, tidied, fetch);
  const auto [dialect, format] = identify(source);

  helper::Imported imported;
  Scene& scene = imported.scene;
  scene.source.format = format;
  describe_source(source, scene.source);
  std::map<unsigned, MaterialId> used_materials;
  std::vector<Primitive> primitives;
  for (const aiMesh* mesh : std::span(source.mMeshes, source.mNumMeshes)) {
    Primitive& primitive = primitives.emplace_back(convert_mesh(*mesh));
    if (mesh->mMaterialIndex >= source.mNumMaterials) continue;
    MaterialId& material = used_materials[mesh->mMaterialIndex];
    if (!material) {
      ClassicMaterial classic =
          convert_material(source, *source.mMaterials[mesh->mMaterialIndex], dialect);
      if (classic.name == AI_DEFAULT_MATERIAL_NAME && classic.diffuse_map.file.empty()) continue;
      imported.materials.push_back(std::move(classic));
      material = scene.materials.add({});
    }
    primitive.material = material;
  }
  convert_nodes(source, primitives, dialect, ignore_up, scene);
  if (dialect == Dialect::blender && !ignore_up) stand_upright(scene, Axis::positive_z);
  if (dialect == Dialect::collada) restore_orthographic_cameras(model, scene);
  return imported;
}

}  // namespace diorama::assimp

// libFuzzer's entry point for every parser of ours. $DIORAMA_PARSER chooses which.

#include <cstdlib>
#include <map>

#include <zip.h>
#include <zlib.h>

#include "base/bytes.hpp"
#include "diorama/animation.hpp"
#include "formats/baked/scene_file.hpp"
#include "formats/encoding.hpp"
#include "formats/fbx/reader.hpp"
#include "formats/gltf/export/export.hpp"
#include "formats/gltf/reader.hpp"
#include "formats/obj/mtl.hpp"
#include "formats/obj/reader.hpp"
#include "formats/off/reader.hpp"
#include "formats/ply/reader.hpp"
#include "formats/points/las.hpp"
#include "formats/points/text_cloud.hpp"
#include "formats/splats/splat_file.hpp"
#include "formats/splats/spz.hpp"
#include "formats/stl/reader.hpp"
#include "formats/vrml/reader.hpp"
#include "image/header.hpp"
#include "image/levels.hpp"
#include "import/3mf/reader.hpp"

namespace diorama {
namespace {

using Parser = Scene (*)(const Bytes& input, LoadContext& context);

Scene parse_image(const Bytes& input, LoadContext& /*context*/) {
  // Large pictures only slow the search down.
  constexpr uint64_t most_pixels = 1 << 18;
  const ImageHeader header = read_image_header(input);
  if (uint64_t{header.width} * header.height > most_pixels) return {};
  decode_levels(input);
  decode_image(input);
  return {};
}

/// The same text serves as both files.
Scene parse_obj(const Bytes& input, LoadContext& context) {
  obj::Library library;
  obj::read_mtl(input, context.model, context, library);
  Scene scene;
  for (const auto& [name, material] : library)
    add_classic_materials({&material, 1}, context, scene);
  return obj::read(narrow_text(input), context);
}

/// Checksums would stop every mutation at the door, so they are made right. The sections keep the
/// places that the input's own table gives them.
Scene parse_baked(const Bytes& input, LoadContext& context) {
  constexpr size_t entry_size = 32;
  constexpr size_t most_sections = 8;
  std::vector<baked::Section> sections;
  for (size_t at = entry_size; at + entry_size <= input.size() && sections.size() < most_sections;
       at += entry_size) {
    const size_t offset = std::min<size_t>(load_unaligned<uint64_t>(&input[at + 8]), input.size());
    const size_t size =
        std::min<size_t>(load_unaligned<uint64_t>(&input[at + 16]), input.size() - offset);
    sections.push_back(
        {load_unaligned<baked::Tag>(&input[at]), false, {input.slice(offset, size)}});
  }
  std::vector<std::byte> file;
  for (const Bytes& piece : baked::assemble(sections))
    std::ranges::copy(piece, std::back_inserter(file));
  Scene scene = baked::read_scene(baked::open(file), context.budget);
  if (baked::recognises(input)) baked::open(input);
  return scene;
}

/// The input is the model's XML, which gets a sound package around it.
Scene parse_3mf(const Bytes& input, LoadContext& /*context*/) {
  constexpr std::string_view links = R"(<r><r Target="a" Type="/3dmodel"/></r>)";
  zip_source_t* memory = zip_source_buffer_create(nullptr, 0, 0, nullptr);
  zip_source_keep(memory);
  zip_t* archive = zip_open_from_source(memory, ZIP_TRUNCATE, nullptr);
  for (const auto& [name, text] : {std::pair("_rels/.rels", links), {"a", as_text(input)}}) {
    const zip_int64_t index =
        zip_file_add(archive, name, zip_source_buffer(archive, text.data(), text.size(), 0), 0);
    zip_set_file_compression(archive, index, ZIP_CM_STORE, 0);
  }
  zip_close(archive);
  std::vector<std::byte> file(input.size() + 1024);
  zip_source_open(memory);
  file.resize(zip_source_read(memory, file.data(), file.size()));
  zip_source_free(memory);
  return threemf::read(file, false).scene;
}

Scene parse_las(const Bytes& input, LoadContext& /*context*/) {
  return las::read_points(input, false);
}

/// An early version gets a sound gzip file around it.
Scene parse_spz(const Bytes& input, LoadContext& context) {
  if (input.size() < 5 || input[4] > std::byte{3}) return spz::read(input, context);
  std::vector<std::byte> file(input.size() + 1024);
  z_stream stream{.next_in = const_cast<Bytef*>(view_as<Bytef>(input).data()),
                  .avail_in = static_cast<uInt>(input.size()),
                  .next_out = writable_as<Bytef>(file).data(),
                  .avail_out = static_cast<uInt>(file.size())};
  deflateInit2(&stream, Z_NO_COMPRESSION, Z_DEFLATED, 16 + MAX_WBITS, 1, Z_DEFAULT_STRATEGY);
  deflate(&stream, Z_FINISH);
  file.resize(stream.total_out);
  deflateEnd(&stream);
  return spz::read(file, context);
}

/// Whichever model the archive gives is taken as OBJ, which names further entries.
Scene parse_zip(const Bytes& input, LoadContext& context) {
  return obj::read(narrow_text(context.enter(std::make_unique<ZipArchive>(input))), context);
}

Parser chosen_parser() {
  const std::map<std::string_view, Parser> parsers{
      {"3mf", parse_3mf},          {"baked", parse_baked}, {"gltf", gltf::read},
      {"image", parse_image},      {"obj", parse_obj},     {"ply", ply::read},
      {"stl", stl::read},          {"fbx", fbx::read},     {"las", parse_las},
      {"off", off::read},          {"vrml", vrml::read},   {"xyz", text_cloud::read},
      {"splat", splat_file::read}, {"spz", parse_spz},     {"zip", parse_zip}};
  const char* name = std::getenv("DIORAMA_PARSER");
  if (name == nullptr || !parsers.contains(name))
    fail("set DIORAMA_PARSER to the name of a parser in fuzz/fuzzer.cpp");
  return parsers.at(name);
}

/// Poses the scene halfway through each clip.
void play_clips(Scene& scene) {
  for (const ClipId clip : scene.clips.ids()) {
    Player player;
    player.play(scene, clip);
    player.update(scene, player.duration() / 2);
    bounds(scene);
  }
}

/// glTF cannot hold everything, so an `Error` is no finding.
void try_export(const Scene& scene) try {
  Warnings warnings;
  gltf::export_scene(scene, warnings);
} catch (const Error&) {
  return;
}

/// An input can name no file outside this folder.
std::filesystem::path empty_folder() {
  std::filesystem::path folder = std::filesystem::temp_directory_path() / "diorama-fuzz";
  std::filesystem::create_directories(folder);
  return folder;
}

}  // namespace
}  // namespace diorama

// NOLINTNEXTLINE(readability-identifier-naming)
extern "C" int LLVMFuzzerTestOneInput(const std::byte* data, size_t size) {
  using namespace diorama;
  static const Parser parse = chosen_parser();
  static const LoadOptions options{.asset_root = empty_folder()};
  LoadContext context(options.asset_root / "model", options);
  context.budget.add_input(size);
  Scene scene;
  try {
    scene = parse(Bytes::copy_of({data, size}), context);
  } catch (const Error&) {
    return 0;
  }
  // Whatever a parser accepts must be safe to use, so an `Error` here is a finding.
  for (const MeshId mesh : scene.meshes.ids()) validate(scene.meshes[mesh]);
  bounds(scene);
  if (scene.textures.empty()) try_export(scene);  // Encoding pictures would slow the search.
  play_clips(scene);
  return 0;
}

#include "formats/obj/reader.hpp"

#include <algorithm>

#include "base/bytes.hpp"
#include "base/parallel.hpp"
#include "formats/classic/text_scanner.hpp"
#include "formats/encoding.hpp"
#include "formats/obj/mtl.hpp"
#include "formats/obj/statements.hpp"
#include "formats/text.hpp"

namespace diorama::obj {
namespace {

/// Returns why the library could not be read, or nothing if it was.
std::optional<std::string> add_library(std::string_view name, LoadContext& context,
                                       Library& library) {
  LoadContext::File file;
  try {
    file = context.read(name);
  } catch (const OutsideAssetRoot&) {
    throw;
  } catch (const Error& error) {
    return error.what();
  }
  read_mtl(file.bytes, file.path, context, library);
  return std::nullopt;
}

/// A line holds one name with blanks in it, or several. If those fail, the model was probably
/// renamed together with its library.
bool add_libraries(std::string_view line, LoadContext& context, Library& library) {
  const std::optional<std::string> failure = add_library(line, context, library);
  if (!failure) return true;
  bool found_any = false;
  std::vector<std::string> failures;
  TextScanner names(line);
  for (std::string_view name = names.any_word(); !name.empty() && name != line;
       name = names.any_word()) {
    const std::optional<std::string> own = add_library(name, context, library);
    found_any = found_any || !own;
    if (own) failures.push_back(*own);
  }
  if (found_any) {
    for (const std::string& own : failures) context.warnings.add("{}; going on without it", own);
    return failures.empty();
  }
  const std::string namesake = context.model_name().replace_extension(".mtl");
  const bool has_namesake = !add_library(namesake, context, library);
  context.warnings.add("{}; {}", *failure,
                       has_namesake ? "using " + quote(namesake) : "going on without it");
  return has_namesake;
}

/// An id for each of the file's material names, which is null if no library defines it.
std::vector<MaterialId> add_materials(const Contents& contents, LoadContext& context,
                                      Scene& scene) {
  Library library;
  bool is_complete = true;
  for (const std::string_view line : contents.libraries) {
    if (!line.empty()) is_complete = add_libraries(line, context, library) && is_complete;
  }
  std::vector<bool> used(contents.materials.size());
  for (const Part& part : contents.parts) used[part.material] = true;

  std::vector<ClassicMaterial> materials;
  std::vector<size_t> numbers;
  for (size_t number = 0; number < used.size(); ++number) {
    if (!used[number]) continue;
    const std::string name = utf8_or_western(contents.materials[number]);
    if (const auto found = library.find(name); found != library.end()) {
      materials.push_back(found->second);
      numbers.push_back(number);
    } else if (is_complete && !contents.libraries.empty() && !name.empty()) {
      context.warnings.add("no library defines the material {}; using a plain one", quote(name));
    }
  }
  const std::vector<MaterialId> added = add_classic_materials(materials, context, scene);
  std::vector<MaterialId> ids(used.size());
  for (size_t i = 0; i < added.size(); ++i) ids[numbers[i]] = added[i];
  return ids;
}

}  // namespace

bool recognises(std::span<const std::byte> file) {
  constexpr std::string_view others[] = {"vt", "vn", "vp", "f",      "l",     "p",
                                         "g",  "o",  "s",  "usemtl", "mtllib"};
  constexpr size_t sample_size = 1 << 16;
  for (TextScanner line(as_text(file).substr(0, sample_size)); line.next_line();) {
    const std::string_view keyword = line.word();
    if (keyword == "v") return parse_number(line.word()).has_value();
    if (!keyword.empty() && keyword[0] != '#' && std::ranges::count(others, keyword) == 0) break;
  }
  return false;
}

Scene read(const Bytes& file, LoadContext& context) {
  Contents contents = read_statements(as_text(file), context);
  if (contents.pools.positions.empty()) fail("has no vertices");
  Scene scene;
  scene.source.format = "OBJ";
  const std::vector<MaterialId> materials = add_materials(contents, context, scene);

  std::vector<Primitive> primitives(contents.parts.size());
  parallel_for(primitives.size(), [&](size_t i) {
    Part& part = contents.parts[i];
    primitives[i] = make_primitive(contents.pools, std::exchange(part.corners, {}), part.topology);
    primitives[i].material = materials[part.material];
  });
  std::vector<Mesh> meshes(contents.objects.size());
  for (size_t i = 0; i < primitives.size(); ++i) {
    meshes[contents.parts[i].object].primitives.push_back(std::move(primitives[i]));
  }
  if (primitives.empty()) meshes[0].primitives = {make_point_cloud(contents.pools)};

  for (size_t i = 0; i < meshes.size(); ++i) {
    if (meshes[i].primitives.empty()) continue;
    const std::string name = meshes[i].name = utf8_or_western(contents.objects[i]);
    scene.nodes.add({name, scene.meshes.add(std::move(meshes[i]))}, {contents.origin});
  }
  finish_classic_meshes(scene);
  return scene;
}

}  // namespace diorama::obj

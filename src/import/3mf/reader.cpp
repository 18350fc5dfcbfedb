#include "import/3mf/reader.hpp"

#include "base/bytes.hpp"
#include "formats/limits.hpp"
#include "formats/up_axis.hpp"
#include "import/3mf/meshes.hpp"

namespace diorama::threemf {
namespace {

void parse(Package& package, const std::string& name, pugi::xml_document& document) {
  const std::string text = package.read(name);
  const pugi::xml_parse_result result = document.load_buffer(text.data(), text.size());
  if (!result)
    fail("its part {} is damaged at byte {}: {}", quote(name), result.offset, result.description());
}

/// Empty if the archive holds no 3MF model.
std::string root_part_of(Package& package) {
  constexpr const char* relationships = "_rels/.rels";
  if (!package.contains(relationships)) return {};
  pugi::xml_document document;
  parse(package, relationships, document);
  const pugi::xml_node link = document.document_element().find_child([](const pugi::xml_node& one) {
    return std::string_view(one.attribute("Type").value()).ends_with("/3dmodel");
  });
  return link.attribute("Target").value();
}

float metres_in(std::string_view unit) {
  const std::map<std::string_view, float> units{{"micron", 1e-6F},     {"millimeter", 1e-3F},
                                                {"centimeter", 0.01F}, {"inch", 0.0254F},
                                                {"foot", 0.3048F},     {"meter", 1}};
  if (!units.contains(unit)) fail("has the unknown unit {}", quote(unit));
  return units.at(unit);
}

Transform parse_transform(std::string_view text) {
  if (text.empty()) return {};
  TextScanner words(text);
  glm::dmat4x3 columns(1);
  for (int i = 0; i < 12; ++i) {
    columns[i / 3][i % 3] = parse_number(words.any_word()).value_or(NAN);
    if (!(std::abs(columns[i / 3][i % 3]) < 1e30))
      fail("the transform {} is not twelve numbers", quote(text));
  }
  return to_transform({glm::dmat3(columns), columns[3]});
}

/// One model file of the package.
struct ModelPart {
  pugi::xml_document document;
  std::optional<MeshReader> mesh_reader;
  std::map<unsigned, pugi::xml_node> objects;
  std::map<unsigned, MeshId> meshes;
};

class Assembler {
 public:
  explicit Assembler(const Bytes& file) : package_(file) { budget_.add_input(file.size()); }

  helper::Imported assemble() {
    const std::string root_name = root_part_of(package_);
    const pugi::xml_node model = part(root_name).document.document_element();
    const float unit = metres_in(model.attribute("unit").as_string("millimeter"));
    Scene& scene = imported_.scene;
    scene.source.format = "3MF";
    scene.source.copyright = model.find_child_by_attribute("name", "Copyright").child_value();
    scene.source.generator = model.find_child_by_attribute("name", "Application").child_value();

    const NodeId root = scene.nodes.add({"build"}, {.scale = glm::vec3(unit)});
    for_each_child(child_of(model, "build"), "item",
                   [&](const pugi::xml_node& item) { queue(item, root_name, root, 0); });
    // Placing one may queue more.
    for (size_t next = 0; next < placements_.size();) place(Placement(placements_[next++]));
    return std::move(imported_);
  }

 private:
  /// An item or a component that has yet to become a node.
  struct Placement {
    pugi::xml_node element;
    std::string part;
    NodeId parent;
    uint32_t depth;
  };

  ModelPart& part(const std::string& name) {
    ModelPart& found = parts_[name];
    if (found.mesh_reader) return found;
    parse(package_, name, found.document);
    const pugi::xml_node resources = child_of(found.document.document_element(), "resources");
    found.mesh_reader.emplace(resources, package_, imported_, budget_);
    for_each_child(resources, "object", [&](const pugi::xml_node& one) {
      found.objects[one.attribute("id").as_uint()] = one;
    });
    return found;
  }

  void queue(const pugi::xml_node& element, const std::string& in_part, NodeId parent,
             uint32_t depth) {
    constexpr uint32_t deepest = 1000;
    constexpr size_t bytes_per_node = 512;
    if (depth > deepest) fail("has an object that contains itself");
    check_node_count(placements_.size());
    budget_.allocate(bytes_per_node);
    placements_.push_back(
        {element, attribute_of(element, "path").as_string(in_part.c_str()), parent, depth});
  }

  void place(const Placement& placement) {
    ModelPart& source = part(placement.part);
    const unsigned id = placement.element.attribute("objectid").as_uint();
    if (!source.objects.contains(id))
      fail("its part {} has no object {}", quote(placement.part), id);
    const pugi::xml_node object = source.objects.at(id);
    MeshId& mesh = source.meshes[id];
    if (!mesh && child_of(object, "mesh"))
      mesh = imported_.scene.meshes.add(source.mesh_reader->read(object));

    const NodeId node = imported_.scene.nodes.add(
        {object.attribute("name").value(), mesh},
        parse_transform(placement.element.attribute("transform").value()), placement.parent);
    for_each_child(child_of(object, "components"), "component",
                   [&](const pugi::xml_node& component) {
                     queue(component, placement.part, node, placement.depth + 1);
                   });
  }

  Package package_;
  Budget budget_;
  helper::Imported imported_;
  std::map<std::string, ModelPart> parts_;
  std::vector<Placement> placements_;
};

}  // namespace

bool recognises(const Bytes& file) {
  if (!as_text(file).starts_with("PK\x03\x04")) return false;
  Package package(file);
  return !root_part_of(package).empty();
}

helper::Imported read(const Bytes& file, bool ignore_up) {
  helper::Imported imported = Assembler(file).assemble();
  if (!ignore_up) stand_upright(imported.scene, Axis::positive_z);
  return imported;
}

}  // namespace diorama::threemf

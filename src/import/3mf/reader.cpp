#include "import/3mf/reader.hpp"

#include "formats/limits.hpp"
#include "formats/up_axis.hpp"
#include "import/3mf/meshes.hpp"

namespace diorama::threemf {
namespace {

/// Empty if the archive holds no 3MF model.
std::string root_part_of(ZipArchive& package) {
  constexpr const char* relationships = "_rels/.rels";
  if (package.find(relationships) == nullptr) return {};
  pugi::xml_document document;
  parse_part(package, relationships, document);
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

/// Without an extension that it requires, a model may have the wrong shape or none.
void check_extensions(const pugi::xml_node& model) {
  constexpr std::string_view known[] = {"/core/",        "/material/",     "/production/",
                                        "/beamlattice/", "/trianglesets/", "bambulab.com/",
                                        "slic3r.org/"};
  TextScanner prefixes(model.attribute("requiredextensions").value());
  for (std::string_view prefix = prefixes.any_word(); !prefix.empty();
       prefix = prefixes.any_word()) {
    const std::string attribute = fmt::format("xmlns:{}", prefix);
    std::string_view name = model.attribute(attribute.c_str()).value();
    const auto is_named = [&](std::string_view part) { return name.find(part) != name.npos; };
    if (std::ranges::any_of(known, is_named)) continue;
    constexpr std::string_view family = "3dmanufacturing/";
    if (is_named(family)) name.remove_prefix(name.find(family) + family.size());
    fail(ErrorKind::unsupported, "requires the unsupported extension {}",
         quote(name.empty() ? prefix : name));
  }
}

/// One model file of the package.
struct ModelPart {
  pugi::xml_document document;
  std::optional<MeshReader> mesh_reader;
  std::map<unsigned, pugi::xml_node> objects;
  std::map<std::pair<unsigned, unsigned>, MeshId> meshes;  // By object and filament.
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
                   [&](const pugi::xml_node& item) { queue({item, root_name, root}); });
    // Placing one may queue more.
    for (size_t next = 0; next < placements_.size();) place(Placement(placements_[next++]));
    note_unprinted_parts();
    return std::move(imported_);
  }

 private:
  /// An item or a component that has yet to become a node.
  struct Placement {
    pugi::xml_node element;
    std::string part;
    NodeId parent;
    uint32_t depth = 0;
    const SlicerObject* settings = nullptr;  // Of the item that it is a component of.
  };

  ModelPart& part(const std::string& name) {
    ModelPart& found = parts_[name];
    if (found.mesh_reader) return found;
    parse_part(package_, name, found.document);
    check_extensions(found.document.document_element());
    const pugi::xml_node resources = child_of(found.document.document_element(), "resources");
    found.mesh_reader.emplace(resources, package_, imported_, filaments_, budget_);
    for_each_child(resources, "object", [&](const pugi::xml_node& one) {
      found.objects[one.attribute("id").as_uint()] = one;
    });
    return found;
  }

  void queue(Placement placement) {
    constexpr uint32_t deepest = 1000;
    constexpr size_t bytes_per_node = 512;
    if (placement.depth > deepest) fail("has an object that contains itself");
    check_node_count(placements_.size());
    budget_.allocate(bytes_per_node);
    placement.part = attribute_of(placement.element, "path").as_string(placement.part.c_str());
    placements_.push_back(std::move(placement));
  }

  void place(const Placement& placement) {
    ModelPart& source = part(placement.part);
    const unsigned id = placement.element.attribute("objectid").as_uint();
    if (!source.objects.contains(id))
      fail("its part {} has no object {}", quote(placement.part), id);
    const pugi::xml_node object = source.objects.at(id);
    const bool is_item = placement.settings == nullptr;
    const SlicerObject& settings = is_item ? project_.objects[id] : *placement.settings;
    const auto component = settings.components.find(id);
    const SlicerPart& own =
        is_item || component == settings.components.end() ? settings : component->second;
    if (!own.is_printed) return;

    const unsigned filament = own.filament > 0 ? own.filament : std::max(settings.filament, 1U);
    MeshId& mesh = source.meshes[{id, filament}];
    if (!mesh && child_of(object, "mesh"))
      mesh =
          imported_.scene.meshes.add(source.mesh_reader->read(object, filament, settings.volumes));
    const NodeId node = imported_.scene.nodes.add(
        {object.attribute("name").as_string(own.name.c_str()), mesh},
        parse_transform(placement.element.attribute("transform").value()), placement.parent);
    for_each_child(child_of(object, "components"), "component", [&](const pugi::xml_node& child) {
      queue({child, placement.part, node, placement.depth + 1, &settings});
    });
  }

  void note_unprinted_parts() {
    size_t count = 0;
    for (const auto& [id, object] : project_.objects) {
      for (const auto* parts : {&object.components, &object.volumes})
        count += std::ranges::count_if(*parts, [](auto& one) { return !one.second.is_printed; });
    }
    if (count == 0) return;
    imported_.scene.source.warnings.push_back(fmt::format(
        "leaving out {} of the slicer's modifiers, blockers and negative volumes", count));
  }

  ZipArchive package_;
  Budget budget_;
  helper::Imported imported_;
  SlicerProject project_ = read_slicer_project(package_);
  Filaments filaments_{project_, imported_, budget_};
  std::map<std::string, ModelPart> parts_;
  std::vector<Placement> placements_;
};

}  // namespace

bool recognises(const Bytes& file) {
  if (!ZipArchive::recognises(file)) return false;
  ZipArchive package(file);
  return !root_part_of(package).empty();
}

helper::Imported read(const Bytes& file, bool ignore_up) {
  helper::Imported imported = Assembler(file).assemble();
  if (!ignore_up) stand_upright(imported.scene, Axis::positive_z);
  return imported;
}

}  // namespace diorama::threemf

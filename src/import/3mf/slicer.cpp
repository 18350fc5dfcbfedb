#include "import/3mf/slicer.hpp"

#include <charconv>

#include "base/bytes.hpp"

namespace diorama::threemf {
namespace {

pugi::xml_attribute setting(const pugi::xml_node& owner, const char* key) {
  return owner.find_child_by_attribute("metadata", "key", key).attribute("value");
}

SlicerPart read_part_settings(const pugi::xml_node& element) {
  const std::string_view kind = element.attribute("subtype").as_string(
      setting(element, "volume_type").as_string("ModelPart"));
  return {
      setting(element, "name").value(), setting(element, "extruder").as_uint(),
      (kind == "normal_part" || kind == "ModelPart") && !setting(element, "modifier").as_bool()};
}

/// The items of the list that follows `key`, up to `closer`: each a colour, or else empty.
std::vector<std::string> color_list(std::string_view text, std::string_view key, char closer) {
  const size_t start = text.find(key);
  if (start == std::string_view::npos) return {};
  std::string_view rest = text.substr(start + key.size());
  rest = rest.substr(0, rest.find(closer));
  std::vector<std::string> colors;
  while (!rest.empty()) {
    const std::string_view item = rest.substr(0, rest.find_first_of(",;"));
    colors.emplace_back(item.substr(std::min(item.find('#'), item.size()), 7));
    rest.remove_prefix(std::min(item.size() + 1, rest.size()));
  }
  return colors;
}

std::vector<std::string> read_filament_colors(ZipArchive& package) {
  if (const ZipArchive::Entry* json = package.find("Metadata/project_settings.config"))
    return color_list(as_text(package.read(*json)), "\"filament_colour\"", ']');
  const ZipArchive::Entry* const ini = package.find("Metadata/Slic3r_PE.config");
  if (ini == nullptr) return {};
  const Bytes text = package.read(*ini);
  // An extruder's colour, if it has one, overrides its filament's.
  std::vector<std::string> colors = color_list(as_text(text), "; filament_colour =", '\n');
  const std::vector<std::string> extruders = color_list(as_text(text), "; extruder_colour =", '\n');
  colors.resize(std::max(colors.size(), extruders.size()));
  for (size_t i = 0; i < extruders.size(); ++i) {
    if (!extruders[i].empty()) colors[i] = extruders[i];
  }
  return colors;
}

using Triangle = std::array<glm::vec3, 3>;

/// The code is a tree in hexadecimal digits, read from the last. A digit's low two bits count the
/// sides that are halved. Its high two give the corner to start from, or else a leaf's filament.
class PaintDecoder {
 public:
  PaintDecoder(std::string_view code, absl::FunctionRef<void(const Triangle&, unsigned)> visit)
      : code_(code), visit_(visit) {}

  // NOLINTBEGIN(misc-no-recursion): the depth is limited.
  void decode(const Triangle& triangle, int depth) {
    constexpr int deepest = 64;
    const unsigned digit = next_digit();
    const unsigned splits = digit % 4;
    if (splits == 0) return visit_(triangle, filament_from(digit / 4));
    if (depth > deepest) fail("a triangle's painting is nested too deeply");
    const auto corner = [&](unsigned i) { return triangle.at((digit / 4 + i) % 3); };
    const auto [a, b, c] = Triangle{corner(0), corner(1), corner(2)};
    const auto [ab, bc, ca] = Triangle{(a + b) / 2.0F, (b + c) / 2.0F, (c + a) / 2.0F};
    const auto pieces = [&](std::initializer_list<Triangle> children) {
      for (const Triangle& child : children) decode(child, depth + 1);
    };
    if (splits == 1) pieces({{bc, c, a}, {a, b, bc}});
    if (splits == 2) pieces({{b, c, ca}, {ab, b, ca}, {a, ab, ca}});
    if (splits == 3) pieces({{ab, bc, ca}, {bc, c, ca}, {ab, b, bc}, {a, ab, ca}});
  }
  // NOLINTEND(misc-no-recursion)

 private:
  unsigned next_digit() {
    unsigned digit = 0;
    if (code_.empty() || std::from_chars(&code_.back(), code_.end(), digit, 16).ec != std::errc())
      fail("a triangle's painting is damaged");
    code_.remove_suffix(1);
    return digit;
  }

  /// From 3 on, more digits add to it, up to the first that is not F.
  unsigned filament_from(unsigned filament) {
    for (unsigned more = filament == 3 ? 15 : 0; more == 15; filament += more) more = next_digit();
    return filament;
  }

  std::string_view code_;
  absl::FunctionRef<void(const Triangle&, unsigned)> visit_;
};

}  // namespace

SlicerProject read_slicer_project(ZipArchive& package) {
  SlicerProject project{read_filament_colors(package)};
  for (const char* name : {"Metadata/model_settings.config", "Metadata/Slic3r_PE_model.config"}) {
    if (package.find(name) == nullptr) continue;
    pugi::xml_document document;
    parse_part(package, name, document);
    for_each_child(document.document_element(), "object", [&](const pugi::xml_node& element) {
      SlicerObject object{read_part_settings(element)};
      for_each_child(element, "part", [&](const pugi::xml_node& part) {
        object.components[part.attribute("id").as_uint()] = read_part_settings(part);
      });
      for_each_child(element, "volume", [&](const pugi::xml_node& volume) {
        object.volumes[volume.attribute("firstid").as_uint()] = read_part_settings(volume);
      });
      project.objects[element.attribute("id").as_uint()] = std::move(object);
    });
  }
  return project;
}

void for_each_painted_piece(std::string_view code, const Triangle& corners,
                            absl::FunctionRef<void(const Triangle&, unsigned filament)> visit) {
  PaintDecoder(code, visit).decode(corners, 0);
}

}  // namespace diorama::threemf

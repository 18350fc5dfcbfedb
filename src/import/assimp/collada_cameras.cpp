#include <pugixml.hpp>

#include "base/bytes.hpp"
#include "import/assimp/convert.hpp"

namespace diorama::assimp {
namespace {

/// The `orthographic` element of each node that has such a camera, by the node's name.
std::map<std::string, pugi::xml_node> find_orthographic_nodes(const pugi::xml_document& document) {
  std::map<std::string, pugi::xml_node> by_url;
  for (const pugi::xpath_node& found : document.select_nodes("//camera")) {
    const pugi::xml_node camera = found.node();
    if (const auto lens = camera.first_element_by_path("optics/technique_common/orthographic"))
      by_url[std::string("#") + camera.attribute("id").value()] = lens;
  }
  std::map<std::string, pugi::xml_node> by_name;
  for (const pugi::xpath_node& found : document.select_nodes("//node/instance_camera")) {
    const auto lens = by_url.find(found.node().attribute("url").value());
    if (lens == by_url.end()) continue;
    const pugi::xml_node node = found.parent();
    by_name[node.attribute("name").as_string(node.attribute("id").value())] = lens->second;
  }
  return by_name;
}

}  // namespace

void restore_orthographic_cameras(const Bytes& collada, Scene& scene) {
  pugi::xml_document document;
  if (as_text(collada).find("<orthographic") == std::string_view::npos ||
      !document.load_buffer(collada.data(), collada.size())) {
    return;
  }
  const float metres =
      document.first_element_by_path("COLLADA/asset/unit").attribute("meter").as_float(1);
  const std::map<std::string, pugi::xml_node> lenses = find_orthographic_nodes(document);
  for (const CameraId id : scene.cameras.ids()) {
    const auto found = lenses.find(scene.cameras[id].name);
    if (found == lenses.end()) continue;
    // Each magnification is half a side of the view. Any two of the three may be given.
    const auto number = [&](const char* name) {
      return found->second.child(name).text().as_float();
    };
    const float x = number("xmag");
    const float y = number("ymag");
    const float aspect = x > 0 && y > 0 ? x / y : number("aspect_ratio");
    const float height = 2 * metres * (y > 0 ? y : x / (aspect > 0 ? aspect : 1));
    if (!(std::isnormal(height) && height > 0)) continue;
    Camera& camera = scene.cameras.edit(id);
    camera.projection = Projection::orthographic;
    camera.height = height;
    camera.aspect_ratio = std::isnormal(aspect) ? std::abs(aspect) : 0;
  }
}

}  // namespace diorama::assimp

#include <fmt/format.h>
#include <glm/trigonometric.hpp>

#include "camera_formats.hpp"
#include "commands.hpp"
#include "counts.hpp"
#include "json.hpp"
#include "stage.hpp"

namespace diorama::cli {
namespace {

Json describe(const glm::dvec3& vector) { return {vector.x, vector.y, vector.z}; }

Json describe(const Material& material) {
  constexpr const char* alpha_modes[] = {"opaque", "mask", "blend"};
  return {{"name", material.name},
          {"alpha_mode", alpha_modes[static_cast<size_t>(material.alpha_mode)]},
          {"double_sided", material.double_sided},
          {"unlit", material.unlit}};
}

Json describe(const Camera& camera) {
  if (camera.projection == Projection::orthographic) {
    return {{"name", camera.name}, {"projection", "orthographic"}, {"height", camera.height}};
  }
  return {{"name", camera.name},
          {"projection", "perspective"},
          {"view_angle", glm::degrees(camera.vertical_angle)}};
}

Json describe(const Clip& clip) { return {{"name", clip.name}, {"duration", clip.duration()}}; }

template <class Row>
Json describe(const Table<Row>& table) {
  Json rows = Json::array();
  for (const Id<Row> id : table.ids()) rows.push_back(describe(table[id]));
  return rows;
}

Json describe(const Scene& scene) {
  const SourceInfo& source = scene.source;
  const Box box = bounds(scene);
  return {{"format", source.format},
          {"generator", source.generator},
          {"copyright", source.copyright},
          {"nodes", scene.nodes.size()},
          {"meshes", scene.meshes.size()},
          {"materials", scene.materials.size()},
          {"textures", scene.textures.size()},
          {"lights", scene.lights.size()},
          {"skins", scene.skins.size()},
          {"vertices", count_all(scene, [](const Primitive& one) { return one.positions.size(); })},
          {"triangles", triangle_count(scene)},
          {"splats", count_all(scene, splat_count)},
          {"bounds",
           {{"min", describe(box.empty() ? glm::dvec3(0) : box.min)},
            {"max", describe(box.empty() ? glm::dvec3(0) : box.max)}}},
          {"material_list", describe(scene.materials)},
          {"cameras", describe(scene.cameras)},
          {"animations", describe(scene.clips)},
          {"variants", scene.variants},
          {"scenes", source.scenes},
          {"extensions", source.extensions},
          {"files", std::vector<std::string>(source.files.begin(), source.files.end())},
          {"warnings", source.warnings}};
}

Json describe(const Health& health) {
  Json json;
  for (size_t i = 0; i < fault_names.size(); ++i)
    json[std::string(fault_names.at(i))] = health.faults.at(i).count;
  json["texture_bytes"] = health.texture_bytes;
  json["missing_textures"] = health.missing_textures;
  return json;
}

std::string example_text(const Scene& scene, const glm::dvec3& place, NodeId node) {
  const std::string& name = scene.nodes[node].name;
  return fmt::format(", such as at ({:.6g}, {:.6g}, {:.6g})", place.x, place.y, place.z) +
         (name.empty() ? "" : fmt::format(" in '{}'", printable(name)));
}

/// With the first place of each kind of fault.
std::string health_text(const Scene& scene, const Health& health) {
  std::string text = "health\n";
  for (size_t i = 0; i < fault_names.size(); ++i) {
    const auto& [count, places] = health.faults.at(i);
    text += fmt::format("  {:<20}{}", fault_titles.at(i), count);
    if (!places.empty())
      text += example_text(scene, places.front().corners.front(), places.front().node);
    text += "\n";
  }
  text += fmt::format("  {:<20}{:.1f} MiB\n", "texture memory",
                      static_cast<double>(health.texture_bytes) / (1 << 20));
  text += fmt::format("  {:<20}{}", "missing textures", health.missing_textures.size());
  if (const std::vector<Health::Part>& parts = health.parts_missing_textures; !parts.empty())
    text += example_text(scene, parts.front().bounds.center(), parts.front().node);
  text += "\n";
  for (const std::string& name : health.missing_textures)
    text += fmt::format("    {}\n", printable(name));
  return text;
}

std::string scalar_text(const Json& value) {
  if (value.is_string()) return printable(value.get<std::string>());
  return value.is_number_float() ? fmt::format("{:.7g}", value.get<double>()) : value.dump();
}

/// A list's row: its name, then each other field, with a true flag as its bare name.
std::string row_text(const Json& row) {
  const Json& name = row.is_object() ? row["name"] : row;
  std::string text = name.get<std::string>().empty() ? "(unnamed)" : scalar_text(name);
  if (!row.is_object()) return text;
  for (const auto& [key, value] : row.items()) {
    if (key == "name" || value == false) continue;
    text += ", " + (value.is_string() ? "" : key) + (value.is_number() ? " " : "");
    if (!value.is_boolean()) text += scalar_text(value);
  }
  return text;
}

/// The same facts for a person, with long lists cut short.
std::string summary(const Json& json) {
  constexpr size_t most_rows = 20;
  const auto point = [](const Json& xyz) {
    return fmt::format("({:.9g})", fmt::join(xyz.get<std::vector<double>>(), ", "));
  };
  std::string text;
  for (const auto& [key, value] : json.items()) {
    if (key == "bounds") {
      text += fmt::format("{:<12}{} to {}\n", key, point(value["min"]), point(value["max"]));
    } else if (!value.is_array()) {
      if (!scalar_text(value).empty()) text += fmt::format("{:<12}{}\n", key, scalar_text(value));
    } else if (!value.empty()) {
      text += (key == "material_list" ? "materials" : key) + "\n";
      for (size_t i = 0; i < std::min(value.size(), most_rows); ++i) {
        text += fmt::format("  {:>2}  {}\n", i, row_text(value[i]));
      }
      if (value.size() > most_rows)
        text += fmt::format("  and {} more\n", value.size() - most_rows);
    }
  }
  return text;
}

}  // namespace

void run(const InfoRequest& request, Console& console) {
  const auto [scene, normalization] = load_models(request.models, console);
  console.warn(scene.source.warnings);
  Json json = describe(scene);
  std::optional<Health> health;
  if (!request.skips_health) health = check_health(scene, 1, console.progress_bar());
  if (!request.json) {
    json.erase("warnings");  // They have just been printed.
    return console.result(summary(json) + (health ? health_text(scene, *health) : ""));
  }
  if (normalization) json["normalization"] = describe(*normalization);
  if (health) json["health"] = describe(*health);
  console.result(to_text(json));
}

}  // namespace diorama::cli

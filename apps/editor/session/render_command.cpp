#include "session/render_command.hpp"

#include <cmath>

#include <fmt/format.h>
#include <glm/trigonometric.hpp>

#include "session/shell.hpp"

namespace diorama::editor {
namespace {

template <class Row>
ptrdiff_t position_of(const Table<Row>& table, Id<Row> id) {
  const std::vector<Id<Row>> ids = table.ids();
  return std::ranges::find(ids, id) - ids.begin();
}

std::string triple(const glm::dvec3& v, int digits) {
  return fmt::format("{0:.{3}g},{1:.{3}g},{2:.{3}g}", v.x, v.y, v.z, digits);
}

/// Enough to give `point` to about a millionth of `size`.
int digits_for(const glm::dvec3& point, double size) {
  return 6 + static_cast<int>(std::fmin(std::log10(1 + glm::length(point) / size), 11));
}

std::string camera_flags(const Session& session) {
  const Navigator& navigator = session.navigator;
  const Table<Camera>& cameras = session.document.scene().cameras;
  if (cameras.contains(navigator.file_camera()))
    return fmt::format(" --camera-index {}", position_of(cameras, navigator.file_camera()));
  const View view = navigator.view();
  const double distance = glm::distance(view.position, navigator.pivot());
  const int digits = digits_for(view.position, distance);
  return fmt::format(
      " --camera-position {} --camera-focal-point {} --camera-view-up {} --camera-view-angle "
      "{:.6g}{}",
      triple(view.position, digits), triple(navigator.pivot(), digits), triple(view.up(), 5),
      glm::degrees(2 * std::atan(navigator.height() / 2 / distance)),
      navigator.is_orthographic() ? " --camera-orthographic" : "");
}

/// From the preset that needs the fewest.
std::string option_flags(const Options& options) {
  std::string shortest;
  for (uint8_t index = 0; const std::string_view name : quality_names) {
    const Options start = preset(static_cast<Quality>(index++));
    std::string flags = fmt::format(" --quality {}", name);
    for (const OptionInfo& option : option_table()) {
      const std::string value = get_option(options, option.name);
      if (value != get_option(start, option.name))
        flags += fmt::format(" -D {}={}", option.name, value);
    }
    if (shortest.empty() || flags.size() < shortest.size()) shortest = flags;
  }
  return shortest;
}

std::string fog_flags(std::span<const FogVolume> volumes) {
  std::string flags;
  for (const FogVolume& volume : volumes) {
    const glm::dvec3 center = volume.transform.translation;
    const glm::vec3 reach = volume.transform.scale;
    flags += fmt::format(" --fog-{} {},{},{},{},{},{},{}",
                         volume.shape == FogShape::box ? "box" : "sphere", center.x, center.y,
                         center.z, reach.x, reach.y, reach.z, volume.density);
  }
  return flags;
}

std::string inspection_flags(const Session& session) {
  const Shot shot = session.shot();
  std::string flags;
  for (const auto& [point, normal] : shot.sections) {
    const int digits = digits_for(point, glm::length(session.look.bounds.size()));
    flags += fmt::format(" --section {},{}", triple(point, digits), triple(normal, 6));
  }
  if (!can_name_isolation(session)) return flags;
  for (const NodeId node : shot.isolated.nodes)
    flags += " --isolate=" + shell_quoted(session.document.scene().nodes[node].name);
  return flags;
}

std::string load_flags(const LoadOptions& load) {
  std::string flags;
  if (load.scene_index) flags += fmt::format(" --scene-index {}", *load.scene_index);
  if (!load.archive_entry.empty()) flags += " --archive-entry " + shell_quoted(load.archive_entry);
  if (load.tessellation != LoadOptions().tessellation)
    flags += fmt::format(" --tessellation {}", load.tessellation);
  if (load.up) {
    const auto number = static_cast<int>(*load.up);
    flags += fmt::format(" --up {}{}", "+-"[number % 2], "XYZ"[number / 2]);
  } else if (load.usual_up) {
    flags += " --up auto";
  }
  return flags;
}

}  // namespace

bool can_name_isolation(const Session& session) {
  const Scene& scene = session.document.scene();
  const Selection isolated = session.shot().isolated;
  return std::ranges::all_of(isolated.nodes, [&](NodeId node) {
    const std::string& name = scene.nodes[node].name;
    return !isolated.material && !name.empty() && find_nodes(scene, name).size() == 1;
  });
}

std::string render_command(const Session& session) {
  const Look& look = session.look;
  const Scene& scene = session.document.scene();
  std::string command = "diorama render";
  if (!session.path().empty()) command += " " + shell_word(session.path());
  command += load_flags(session.load_options());
  command +=
      fmt::format(" -o picture.png --resolution {},{}", look.resolution.x, look.resolution.y);
  command += camera_flags(session) + option_flags(look.options) + fog_flags(look.fog_volumes);
  command += inspection_flags(session);
  if (!look.environment_file.empty())
    command += " --hdri-file " + shell_word(look.environment_file);
  if (scene.clips.contains(session.playback.clip)) {
    command += fmt::format(" --animation-index {} --animation-time {:.6g}",
                           position_of(scene.clips, session.playback.clip), session.playback.time);
  }
  return command;
}

}  // namespace diorama::editor

#include "panels/commands.hpp"

#include <GLFW/glfw3.h>

#include "model/edits.hpp"
#include "panels/analysis_actions.hpp"
#include "panels/file_actions.hpp"

namespace diorama::editor {
namespace {

constexpr int ctrl = GLFW_MOD_CONTROL;
constexpr int shift = GLFW_MOD_SHIFT;

Command toggle_command(const char* label, Chord shortcut, bool& flag) {
  return {label, shortcut, [&flag] { flag = !flag; }, true, flag};
}

std::vector<Command> file_commands(Desk& desk) {
  Session& session = desk.session;
  const auto step = [&](const char* label, int key) -> Command {
    const auto open = [&session, key] { session.open_neighbour(key == GLFW_KEY_RIGHT); };
    return {label, {key}, [&desk, open] { after_asking_to_save(desk, open); }};
  };
  return {
      {"Open…", {'O', ctrl}, [&] { ask_to_open(desk); }},
      {"Add to the scene…", {'O', ctrl | shift}, [&] { ask_to_add(desk); }},
      step("Next in the folder", GLFW_KEY_RIGHT),
      step("Previous in the folder", GLFW_KEY_LEFT),
      {"Reload", {GLFW_KEY_F5}, [&] { after_asking_to_save(desk, [&] { session.reload(); }); }},
      {"Try the next up axis",
       {'U'},
       [&] { after_asking_to_save(desk, [&] { session.try_next_up_axis(); }); },
       !session.path().empty()},
      {"Demo scene", {}, [&] { after_asking_to_save(desk, [&] { session.open({}); }); }},
      {},
      {"Save", {'S', ctrl}, [&] { save(desk); }},
      {"Save as…", {'S', ctrl | shift}, [&] { save_as(desk); }},
      {"Save a screenshot…", {GLFW_KEY_F12}, [&] { ask_for_screenshot(desk); }},
      {"Copy the render command", {'C', ctrl | shift}, [&] { copy_render_command(desk); }},
      {},
      {"Quit", {'Q', ctrl}, [&] { after_asking_to_save(desk, [&] { desk.wants_quit = true; }); }}};
}

std::vector<Command> edit_commands(Desk& desk) {
  Document& document = desk.session.document;
  const std::string undone = document.undo_label();
  const std::string redone = document.redo_label();
  std::vector<Command> commands{
      {"Undo " + undone, {'Z', ctrl}, [&] { document.undo(); }, !undone.empty()},
      {"Redo " + redone, {'Z', ctrl | shift}, [&] { document.redo(); }, !redone.empty()},
      {},
      {"Search", {'F', ctrl}, [&] { desk.shows_panels = desk.wants_search = true; }},
      {"Select the parent",
       {'P'},
       [&] { document.select({desk.scene().nodes.parent(document.primary())}); },
       bool{document.primary()}},
      {"Select nothing", {GLFW_KEY_ESCAPE}, [&] { step_back(desk); }},
      {}};
  std::ranges::copy(selection_commands(desk), std::back_inserter(commands));
  return commands;
}

std::vector<Command> add_commands(Desk& desk) {
  Session& session = desk.session;
  const auto light = [&](const char* label, LightType type) -> Command {
    return {label, {}, [&session, type] {
              add_light(session.document, type, session.navigator.pivot(),
                        0.7 * session.navigator.height());
            }};
  };
  return {light("Point light", LightType::point),
          light("Spot light", LightType::spot),
          light("Sun", LightType::directional),
          {"Group", {}, [&] { add_node(session.document, session.navigator.pivot()); }},
          {"Flipbook", {}, [&] { desk.shows_timeline = desk.places_sprites = true; }},
          {"Model…", {}, [&] { ask_to_add(desk); }}};
}

std::vector<Command> tool_commands(Desk& desk) {
  const auto tool = [&](const char* label, int key, Tool which) -> Command {
    return {label, {key}, [&desk, which] { take_tool(desk, which); }, true, desk.tool == which};
  };
  return {tool("Select", 'Q', Tool::select),
          tool("Move", 'W', Tool::move),
          tool("Rotate", 'E', Tool::rotate),
          tool("Scale", 'R', Tool::scale),
          tool("Section", 'X', Tool::section),
          tool("Measure", 'M', Tool::measure),
          {},
          toggle_command("Local axes", {'L'}, desk.has_local_axes),
          toggle_command("Snap", {'N'}, desk.snapping.enabled)};
}

std::vector<Command> view_commands(Desk& desk) {
  Session& session = desk.session;
  Navigator& navigator = session.navigator;
  Options::Edges& edges = session.look.options.edges;
  const auto side = [&](const char* label, int key, glm::dvec3 direction) -> Command {
    return {label, {key}, [&navigator, direction] { navigator.look_from(direction); }};
  };
  return {{"Frame the selection", {'F'}, [&] { session.frame_selection(); }},
          {"Frame everything", {GLFW_KEY_HOME}, [&] { session.frame_everything(); }},
          side("Front", '1', {0, 0, 1}),
          side("Right", '3', {1, 0, 0}),
          side("Top", '7', {0, 1, 0}),
          {"Orthographic",
           {'5'},
           [&] { navigator.set_orthographic(!navigator.is_orthographic()); },
           true,
           navigator.is_orthographic()},
          {"Next camera of the file",
           {'C'},
           [&] { session.look_through_next_camera(); },
           !desk.scene().cameras.empty()},
          {},
          {"Isolate the selection",
           {'I'},
           [&] { session.toggle_isolation(); },
           true,
           !session.shot().isolated.nodes.empty()},
          {"Ghost the rest",
           {'I', shift},
           [&] { set_ghosts(desk, session.look.options.parts.ghost == 0); },
           true,
           session.look.options.parts.ghost > 0},
          {"Creases and outlines",
           {'K'},
           [&edges] { edges.creases = edges.outlines = !edges.creases; },
           true,
           edges.creases},
          {},
          toggle_command("Grid", {'G'}, session.look.has_grid),
          toggle_command("Panels", {GLFW_KEY_TAB}, desk.shows_panels),
          toggle_command("Timeline", {'T'}, desk.shows_timeline),
          {"Play",
           {GLFW_KEY_SPACE},
           [&] { session.playback.toggle(desk.scene()); },
           true,
           session.playback.is_playing}};
}

}  // namespace

std::vector<Command> selection_commands(Desk& desk) {
  Document& document = desk.session.document;
  const bool has_any = bool{document.primary()};
  return {{"Rename", {GLFW_KEY_F2}, [&] { desk.shows_panels = desk.wants_rename = true; }, has_any},
          {"Duplicate", {'D', ctrl}, [&] { duplicate_selection(document); }, has_any},
          {"Hide or show", {'H'}, [&] { toggle_selection_visibility(document); }, has_any},
          {"Move to the top level", {}, [&] { reparent_selection(document, {}); }, has_any},
          {"Merge by material", {}, [&] { desk.session.merge(); }},
          {"Split into parts", {}, [&] { split_selection(document); }, has_any},
          {"Delete", {GLFW_KEY_DELETE}, [&] { erase_selection(document); }, has_any}};
}

std::vector<Menu> make_menus(Desk& desk) {
  return {{"File", file_commands(desk)},
          {"Edit", edit_commands(desk)},
          {"Add", add_commands(desk)},
          {"Tool", tool_commands(desk)},
          {"View", view_commands(desk)},
          {"Help", {{"Controls", {GLFW_KEY_F1}, [&] { desk.shows_shortcuts = true; }}}}};
}

std::string describe(Chord chord) {
  if (chord.key == 0) return "";
  std::string words = (chord.modifiers & ctrl) != 0 ? "Ctrl+" : "";
  if ((chord.modifiers & shift) != 0) words += "Shift+";
  switch (chord.key) {
    case GLFW_KEY_SPACE: return words + "Space";
    case GLFW_KEY_ESCAPE: return words + "Esc";
    case GLFW_KEY_TAB: return words + "Tab";
    case GLFW_KEY_DELETE: return words + "Delete";
    case GLFW_KEY_LEFT: return words + "Left";
    case GLFW_KEY_RIGHT: return words + "Right";
    case GLFW_KEY_HOME: return words + "Home";
    default:
      return chord.key >= GLFW_KEY_F1 ? words + "F" + std::to_string(chord.key - GLFW_KEY_F1 + 1)
                                      : words + static_cast<char>(chord.key);
  }
}

}  // namespace diorama::editor

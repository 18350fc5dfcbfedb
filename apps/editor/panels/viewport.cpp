#include "panels/viewport.hpp"

#include <GLFW/glfw3.h>

#include "model/edits.hpp"
#include "panels/guides.hpp"
#include "panels/viewport_controls.hpp"

namespace diorama::editor {
namespace {

/// Asks what lies at a pixel; `then` follows, unless the document has been replaced meanwhile.
void pick(Session& session, glm::vec2 pixel, std::function<void(const std::optional<Hit>&)> then) {
  session.live.ask([&session, pixel, then = std::move(then), shot = session.shot(),
                    generation = session.generation()](Renderer& renderer,
                                                       const Scene& scene) mutable -> Jobs::Sequel {
    shot.wait_for_textures = false;
    return [&session, then, generation, hit = renderer.pick(scene, shot, pixel)] {
      if (session.generation() == generation) then(hit);
    };
  });
}

void place_sprite(Desk& desk, glm::vec2 pixel, const std::optional<Hit>& hit) {
  Session& session = desk.session;
  const View view = session.navigator.view();
  const glm::uvec2 size = session.look.resolution;
  const double distance = project(view, size, hit ? hit->position : session.navigator.pivot()).z;
  const auto point_at = [&](glm::vec2 place) {
    const Ray ray = ray_through(view, size, place);
    return ray.start + ray.direction * distance;
  };
  const double side = glm::distance(point_at(pixel), point_at(pixel + glm::vec2(0, size.y) / 5.0F));
  const glm::dvec3 lift = hit ? glm::dvec3(hit->normal) * (side / 3) : glm::dvec3(0);
  desk.flipbook = add_sprite(session.document, desk.flipbook,
                             {.position = point_at(pixel) + lift,
                              .size = glm::vec2(static_cast<float>(side)),
                              .start = session.playback.time,
                              .fade_out = 0.5F});
  session.playback.is_playing = true;
}

void fly(Desk& desk) {
  const auto axis = [&](int plus, int minus) {
    return (desk.window.is_held(plus) ? 1 : 0) - (desk.window.is_held(minus) ? 1 : 0);
  };
  const ImGuiIO& io = ImGui::GetIO();
  Navigator& navigator = desk.session.navigator;
  navigator.flying_speed =
      std::clamp(navigator.flying_speed * std::pow(1.3, io.MouseWheel), 1e-4, 1e3);
  const glm::dvec3 way(axis(GLFW_KEY_D, GLFW_KEY_A), axis(GLFW_KEY_E, GLFW_KEY_Q),
                       axis(GLFW_KEY_S, GLFW_KEY_W));
  if (way != glm::dvec3(0))
    navigator.fly(way * std::min<double>(io.DeltaTime, 0.2) * (io.KeyShift ? 4.0 : 1.0));
}

}  // namespace

Shot Viewport::shot(const Desk& desk) {
  const Session& session = desk.session;
  Shot shot = session.shot();
  shot.culling_view = session.look.frozen_view;
  shot.overlay = make_guides(desk);
  return shot;
}

void Viewport::draw(Desk& desk, const Area& area) {
  Session& session = desk.session;
  session.look.resolution = glm::max(area.size, 1.0F);
  session.follow_file_camera();
  ImGui::PushStyleVar(ImGuiStyleVar_WindowPadding, {0, 0});
  begin_panel("viewport", area,
              ImGuiWindowFlags_NoBackground | ImGuiWindowFlags_NoScrollbar |
                  ImGuiWindowFlags_NoScrollWithMouse);
  ImGui::PopStyleVar();
  ImGui::InvisibleButton("picture", to_gui(session.look.resolution),
                         ImGuiButtonFlags_MouseButtonLeft | ImGuiButtonFlags_MouseButtonRight |
                             ImGuiButtonFlags_MouseButtonMiddle);
  mark("viewport");
  const bool is_hovered = ImGui::IsItemHovered();
  const glm::vec2 pointer = from_gui(ImGui::GetMousePos()) - area.corner;
  take_pointer(desk, pointer, is_hovered);

  // What is drawn over the picture must agree with it, though the camera may be ahead.
  show_picture(desk, area);
  const View view = frame_count_ > 0 ? session.live.last_frame().view : session.navigator.view();
  draw_markers(desk, view, area.corner);
  const auto resting =
      is_hovered && !ImGui::IsAnyMouseDown() ? std::optional(pointer) : std::nullopt;
  measure_.aim(desk, is_click_ ? pointer : resting);
  measure_.draw(desk, view, area.corner);
  gizmo_.update(desk, view);
  gizmo_.draw(area.corner, resting);
  ImGui::End();
  draw_viewport_controls(desk, area);
}

void Viewport::show_picture(Desk& desk, const Area& area) {
  const LiveView& live = desk.session.live;
  const Image& image = live.last_frame().picture.image;
  const CanvasImageId drawn_there = live.last_frame().on_canvas;
  if (std::exchange(frame_count_, live.frame_count()) != frame_count_ && !drawn_there)
    desk.canvas.erase(std::exchange(picture_, desk.canvas.add(image)));
  if (drawn_there) picture_ = drawn_there;
  ImDrawList& paint = *ImGui::GetWindowDrawList();
  // A picture from before a resize keeps its shape.
  const float width =
      picture_ ? area.size.y * static_cast<float>(image.width) / static_cast<float>(image.height)
               : 0;
  const glm::vec2 margin(std::abs(width - area.size.x) < 8 ? 0 : (area.size.x - width) / 2, 0);
  if (margin.x > 0 || desk.session.look.options.background.mode == BackgroundMode::transparent)
    paint.AddRectFilled(to_gui(area.corner), to_gui(area.corner + area.size),
                        IM_COL32(51, 54, 59, 255));
  if (picture_)
    paint.AddImage(texture_of(picture_), to_gui(area.corner + margin),
                   to_gui(area.corner + area.size - margin));
}

void Viewport::draw_markers(Desk& desk, const View& view, glm::vec2 corner) {
  constexpr size_t most_markers = 256;
  const Document& document = desk.session.document;
  const Hierarchy& nodes = desk.scene().nodes;
  if (std::exchange(marked_state_, document.state()) != marked_state_) {
    marked_nodes_ = nodes.ids();
    std::erase_if(marked_nodes_, [&](NodeId node) {
      return nodes[node].mesh || (!nodes[node].light && !nodes[node].camera);
    });
  }
  markers_.clear();
  if (!desk.session.look.has_grid || marked_nodes_.size() > most_markers) return;
  ImDrawList& paint = *ImGui::GetWindowDrawList();
  for (const NodeId node : marked_nodes_) {
    const glm::dvec3 seen =
        project(view, desk.session.look.resolution, nodes.world(node).translation);
    if (!nodes.shown(node) || !(seen.z > 1e-3 * desk.session.navigator.height())) continue;
    markers_.push_back({node, seen});
    const glm::vec2 place = corner + glm::vec2(seen);
    paint.AddCircleFilled(to_gui(place), em(0.75F), IM_COL32(20, 22, 26, 150));
    paint.AddText(to_gui(place - em(0.5F)),
                  node == document.primary() ? color::accent : color::text,
                  nodes[node].light ? icon::light : icon::camera);
  }
}

void Viewport::take_pointer(Desk& desk, glm::vec2 pointer, bool is_hovered) {
  const ImGuiIO& io = ImGui::GetIO();
  Session& session = desk.session;
  Navigator& navigator = session.navigator;
  const glm::dvec2 size = session.look.resolution;
  const bool is_active = ImGui::IsItemActive();
  if (is_hovered && ImGui::IsMouseClicked(ImGuiMouseButton_Left)) is_click_ = !gizmo_.grab(pointer);
  const bool places_points = desk.places_sprites || desk.tool == Tool::measure;
  if (is_click_ && ImGui::IsMouseDoubleClicked(ImGuiMouseButton_Left) && !places_points) {
    pick(session, pointer, [&navigator](const std::optional<Hit>& hit) {
      if (hit) navigator.center_on(hit->position);
    });
    is_click_ = false;
  }
  if (ImGui::IsMouseDragging(ImGuiMouseButton_Left, em(0.25F))) is_click_ = false;
  if (gizmo_.is_dragging()) gizmo_.drag(desk, pointer);
  if (!ImGui::IsMouseDown(ImGuiMouseButton_Left)) {
    gizmo_.release();
    if (std::exchange(is_click_, false)) click(desk, pointer);
  }

  desk.is_flying = is_active && ImGui::IsMouseDown(ImGuiMouseButton_Right);
  if (desk.is_flying) {
    fly(desk);
  } else if (is_hovered && io.MouseWheel != 0) {
    navigator.zoom(std::pow(1.2, io.MouseWheel), (glm::dvec2(pointer) - size / 2.0) / size.y);
  }
  const glm::dvec2 drag = glm::dvec2(from_gui(io.MouseDelta)) / size.y;
  if (!is_active || drag == glm::dvec2(0) || is_click_ || gizmo_.is_dragging()) return;
  if (desk.is_flying) {
    navigator.look_around(drag);
  } else if (io.KeyShift || ImGui::IsMouseDown(ImGuiMouseButton_Middle)) {
    navigator.pan(drag);
  } else {
    navigator.orbit(drag);
  }
}

void Viewport::click(Desk& desk, glm::vec2 pointer) {
  if (desk.places_sprites) {
    return pick(desk.session, pointer, [&desk, pointer](const std::optional<Hit>& hit) {
      place_sprite(desk, pointer, hit);
    });
  }
  if (desk.tool == Tool::measure) return MeasureTool::click(desk, pointer);
  const auto select = [&desk, adds = ImGui::GetIO().KeyCtrl ||
                                     ImGui::GetIO().KeyShift](const std::optional<Hit>& hit) {
    const Hit found = hit.value_or(Hit());
    Document& document = desk.session.document;
    adds ? document.toggle(found.node) : select_clicked(document, found.node, found.material);
    desk.picked_material = found.material;
  };
  const auto is_under = [&](const Marker& one) {
    return glm::distance(one.pixel, pointer) < em(0.75F);
  };
  const auto marker = std::ranges::find_if(markers_, is_under);
  marker != markers_.end() ? select(Hit{marker->node}) : pick(desk.session, pointer, select);
}

}  // namespace diorama::editor

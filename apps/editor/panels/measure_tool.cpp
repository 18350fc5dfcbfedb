#include "panels/measure_tool.hpp"

#include <numbers>

namespace diorama::editor {
namespace {

constexpr ImU32 ink = IM_COL32(255, 225, 110, 255);
constexpr ImU32 ink_edge = IM_COL32(20, 22, 26, 200);

/// `then` follows, unless the document has been replaced meanwhile.
void find_snap(Session& session, glm::vec2 pixel,
               std::function<void(const std::optional<Snap>&)> then) {
  Shot shot = session.shot();
  shot.wait_for_textures = false;
  session.live.ask(
      [&session, pixel, shot, then = std::move(then), reach = em(0.7F),
       generation = session.generation()](Renderer& renderer, const Scene& scene) -> Jobs::Sequel {
        return [&session, then, generation, found = renderer.snap(scene, shot, pixel, reach)] {
          if (session.generation() == generation) then(found);
        };
      });
}

/// Draws over the picture, at points of the world.
struct Pen {
  /// Nothing behind the camera.
  std::optional<glm::vec2> place(const glm::dvec3& point) const {
    const glm::dvec3 seen = project(view, resolution, point);
    return seen.z > 0 ? std::optional(corner + glm::vec2(seen)) : std::nullopt;
  }

  void path(std::span<const glm::dvec3> points) const {
    for (const auto& [tint, width] : {std::pair(ink_edge, em(0.24F)), {ink, em(0.11F)}}) {
      for (size_t i = 1; i < points.size(); ++i) {
        const auto from = place(points[i - 1]);
        const auto to = place(points[i]);
        if (from && to) paint.AddLine(to_gui(*from), to_gui(*to), tint, width);
      }
    }
  }

  void arc(const Circle& circle, const glm::dvec3& start, double angle) const {
    const glm::dvec3 u = glm::normalize(start - circle.center) * circle.radius;
    std::array<glm::dvec3, 65> points{};
    for (size_t i = 0; i < points.size(); ++i) {
      const double turn = angle * static_cast<double>(i) / (points.size() - 1);
      points.at(i) =
          circle.center + u * std::cos(turn) + glm::cross(circle.normal, u) * std::sin(turn);
    }
    path(points);
  }

  void dot(const glm::dvec3& point) const {
    const auto at = place(point);
    if (!at) return;
    paint.AddCircleFilled(to_gui(*at), em(0.28F), ink_edge);
    paint.AddCircleFilled(to_gui(*at), em(0.19F), ink);
  }

  void label(const glm::dvec3& point, const std::string& words) const {
    const auto at = place(point);
    if (!at) return;
    const glm::vec2 size = from_gui(ImGui::CalcTextSize(words.c_str()));
    const glm::vec2 start = glm::round(*at - glm::vec2(size.x / 2, em(1.7F)));
    const glm::vec2 margin(em(0.35F), em(0.15F));
    paint.AddRectFilled(to_gui(start - margin), to_gui(start + size + margin), ink_edge, em(0.25F));
    paint.AddText(to_gui(start), ink, words.c_str());
  }

  ImDrawList& paint;
  View view;
  glm::uvec2 resolution;
  glm::vec2 corner;
};

void draw_measurement(const Pen& pen, const Measurement& one, const Units& units) {
  const std::vector<glm::dvec3>& points = one.points;
  const std::optional<Circle> circle =
      points.size() == 3 ? circle_through(points[0], points[1], points[2]) : std::nullopt;
  glm::dvec3 middle = one.kind == Measurement::Kind::distance ? (points[0] + points.back()) / 2.0
                                                              : points[points.size() / 2];
  if (one.kind != Measurement::Kind::radius) pen.path(points);
  if (circle && one.kind == Measurement::Kind::radius) {
    pen.arc(*circle, points[0], 2 * std::numbers::pi);
    pen.path(std::array{circle->center, points[0]});
    middle = circle->center;
  } else if (circle) {
    const double arm = std::min(glm::distance(points[0], middle), glm::distance(points[2], middle));
    pen.arc({middle, -circle->normal, arm / 4}, points[0], glm::radians(one.value().value_or(0)));
  }
  for (const glm::dvec3& point : points) pen.dot(point);
  if (one.is_complete()) pen.label(middle, one.text(units));
}

}  // namespace

void MeasureTool::aim(Desk& desk, std::optional<glm::vec2> pointer) {
  if (!pointer || desk.tool != Tool::measure) {
    aimed_.reset();
    aimed_from_ = {};
    return;
  }
  const std::pair from(*pointer, desk.session.navigator.view());
  if (!search_.expired() || std::exchange(aimed_from_, from) == from) return;
  const auto token = std::make_shared<bool>();
  search_ = token;
  find_snap(desk.session, *pointer,
            [this, token](const std::optional<Snap>& found) { aimed_ = found; });
}

void MeasureTool::click(Desk& desk, glm::vec2 pixel) {
  find_snap(desk.session, pixel, [&desk](const std::optional<Snap>& found) {
    if (found && desk.tool == Tool::measure)
      add_point(desk.session.look.measurements, desk.measuring, found->position);
  });
}

void MeasureTool::draw(const Desk& desk, const View& view, glm::vec2 corner) const {
  const Look& look = desk.session.look;
  const Pen pen{*ImGui::GetWindowDrawList(), view, look.resolution, corner};
  for (Measurement one : look.measurements) {
    if (aimed_ && !one.is_complete()) one.points.push_back(aimed_->position);
    draw_measurement(pen, one, look.units());
  }
  const auto at = aimed_ ? pen.place(aimed_->position) : std::nullopt;
  if (!aimed_ || !at) return;
  // A diamond for a vertex, a triangle for an edge and a ring for a face.
  constexpr std::array sides{20, 3, 4};
  const int count = sides.at(static_cast<size_t>(aimed_->target));
  pen.paint.AddNgon(to_gui(*at), em(0.5F), ink_edge, count, em(0.26F));
  pen.paint.AddNgon(to_gui(*at), em(0.5F), ink, count, em(0.12F));
}

}  // namespace diorama::editor

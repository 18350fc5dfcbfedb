#include "native/passes/overlay.hpp"

#include "native/drawing/rasterizer.hpp"
#include "native/passes/distances.hpp"

namespace diorama::render::native {
namespace {

struct OverlayState {
  LightPlane colors;
  Rasterizer selection;
  Plane<float> selected_depths;
};

void paint(glm::vec4& pixel, const glm::vec4& color) { pixel = color + pixel * (1 - color.a); }

/// Colours the pixels that lie just outside of what is selected.
void draw_outline(const Frame& frame, OverlayState& state) {
  const Overlay& overlay = frame.plan.output.overlay;
  state.selection.draw(frame, frame.plan.view, Purpose::selection);
  state.selection.buffer.copy_depths(state.selected_depths);
  const Plane<float>& depths = state.selected_depths;
  const glm::vec4 color = premultiplied_linear(overlay.outline_color);
  const float reach = std::clamp(overlay.outline_width, 0.0F, float{tile_side}) - 0.5F;
  // The first pixels of four squares of 2×2, which lie around a pixel like the sails of a windmill.
  const std::array<glm::ivec2, 4> squares{
      glm::floor(glm::vec2(reach, 0.5F)), glm::floor(glm::vec2(-reach, -0.5F)),
      glm::floor(glm::vec2(-0.5F, reach)), glm::floor(glm::vec2(0.5F, -reach))};
  const TileGrid& grid = state.selection.buffer.grid();
  parallel_for(grid.count(), [&](size_t tile) {
    if (!state.selection.buffer.is_touched_near(tile)) return;
    const glm::ivec2 end = grid.corner(tile) + grid.extent(tile);
    for (int y = grid.corner(tile).y; y < end.y; ++y) {
      for (int x = grid.corner(tile).x; x < end.x; ++x) {
        if (depths.row(y)[x] > 0) continue;
        int covered = 0;
        for (int i = 0; i < 16; ++i) {
          const glm::ivec2 place = glm::ivec2(x + (i & 1), y + (i >> 1 & 1)) + squares.at(i >> 2);
          covered += depths.at(place.x, place.y) > 0 ? 1 : 0;
        }
        paint(state.colors.row(y)[x], color * std::min(static_cast<float>(covered) / 2, 1.0F));
      }
    }
  });
}

/// A line in the picture. Each end has its place in pixels, one over its w, and its distance over
/// w.
struct Stroke {
  glm::vec4 from;
  glm::vec4 to;
  glm::vec4 color;
  const Line* line;

  float radius() const { return 0.5F * line->width + 0.5F; }
};

/// Shortens the line to where it lies before the eye and not far outside the picture.
std::optional<Stroke> project_line(const Line& line, const PlacedView& view) {
  const glm::dmat4 clip_from_world = view.data.clip_from_world;
  const glm::dmat4 rows = glm::transpose(clip_from_world);
  glm::dvec4 from(line.from - view.position, 1);
  glm::dvec4 to(line.to - view.position, 1);
  for (const glm::dvec4& side : {rows[0], rows[1], -rows[0], -rows[1]}) {
    const double a = glm::dot(1.5 * rows[3] + side, from);
    const double b = glm::dot(1.5 * rows[3] + side, to);
    if (!(a > 0 || b > 0)) return std::nullopt;
    if (a < 0) from = glm::mix(from, to, a / (a - b));
    if (b < 0) to = glm::mix(to, from, b / (b - a));
  }
  const auto project = [&](const glm::dvec4& point) {
    const glm::dvec4 clip = clip_from_world * point;
    const double inverse_w = 1 / std::max(clip.w, 1e-20);
    return glm::vec4((glm::dvec2(clip) * inverse_w * 0.5 + 0.5) * glm::dvec2(view.size()),
                     inverse_w,
                     glm::dot(glm::dvec3(point), glm::dvec3(view.forward())) * inverse_w);
  };
  const Stroke stroke{project(from), project(to), premultiplied_linear(line.color), &line};
  if (!std::isfinite(glm::length(glm::vec2(stroke.from + stroke.to)) + line.width))
    return std::nullopt;
  return stroke;
}

/// The whole numbers from `low` to `high` that lie from `first` to before `end`, as such a range.
std::pair<int, int> whole_numbers_within(float low, float high, int first, int end) {
  const auto limited = [&](float value) {
    return static_cast<int>(std::clamp<float>(value, first, end));
  };
  return {limited(std::ceil(low)), limited(std::floor(high) + 1)};
}

void draw_stroke(const Stroke& stroke, const ViewData& view, const Plane<float>& distances,
                 int first_row, int end_row, LightPlane& colors) {
  const glm::vec2 from = glm::vec2(stroke.from) - 0.5F;
  const glm::vec2 along = stroke.to - stroke.from;
  const float radius = stroke.radius();
  const auto [top, bottom] =
      whole_numbers_within(from.y + std::min(along.y, 0.0F) - radius,
                           from.y + std::max(along.y, 0.0F) + radius, first_row, end_row);
  for (int y = top; y < bottom; ++y) {
    // Only the part of the line within `radius` of the row can reach it.
    glm::vec2 part(0, 1);
    if (along.y != 0)
      part = glm::clamp((static_cast<float>(y) - from.y + glm::vec2(-radius, radius)) / along.y,
                        0.0F, 1.0F);
    const glm::vec2 ends = from.x + along.x * part;
    const auto [left, right] =
        whole_numbers_within(std::min(ends.x, ends.y) - radius, std::max(ends.x, ends.y) + radius,
                             0, static_cast<int>(view.resolution.x));
    for (int x = left; x < right; ++x) {
      const glm::vec2 offset = glm::vec2(x, y) - from;
      const float share =
          std::clamp(glm::dot(offset, along) / std::max(glm::dot(along, along), 1e-9F), 0.0F, 1.0F);
      const glm::vec4 nearest = glm::mix(stroke.from, stroke.to, share);
      const float distance = nearest.w / nearest.z;
      // A line that lies on a surface counts as before it.
      const bool is_hidden = distances.row(y)[x] <
                             distance - (2 + 2 * stroke.line->width) * pixel_width(view, distance);
      const float coverage = std::clamp(radius - glm::distance(offset, along * share), 0.0F, 1.0F);
      paint(colors.row(y)[x],
            stroke.color * (coverage * (is_hidden ? stroke.line->hidden_opacity : 1)));
    }
  }
}

void draw_lines(const Plan& plan, const Plane<float>& distances, LightPlane& colors) {
  const std::vector<Line>& lines = plan.output.overlay.lines;
  std::vector<std::optional<Stroke>> strokes(lines.size());
  constexpr size_t lines_per_task = 1024;
  parallel_chunks(lines.size(), lines_per_task, [&](size_t begin, size_t end) {
    for (size_t i = begin; i < end; ++i) strokes[i] = project_line(lines[i], plan.view);
  });
  parallel_chunks(colors.size().y, tile_side, [&](size_t begin, size_t end) {
    for (const std::optional<Stroke>& stroke : strokes) {
      if (stroke)
        draw_stroke(*stroke, plan.view.data, distances, static_cast<int>(begin),
                    static_cast<int>(end), colors);
    }
  });
}

}  // namespace

bool has_overlay(const Plan& plan) {
  const Overlay& overlay = plan.output.overlay;
  return overlay.grid_height || !overlay.lines.empty() || !plan.scene.selection().empty();
}

const LightPlane* draw_overlay(const Frame& frame, const Plane<float>& distances) {
  const Plan& plan = frame.plan;
  if (!has_overlay(plan)) return nullptr;
  const PassTimer timer = frame.time("overlay");
  auto& state = frame.lasting.get<OverlayState>();
  state.colors.resize(plan.view.size());
  const std::optional<double> height = plan.output.overlay.grid_height;
  const std::optional<GridData> grid = height ? plan_grid(plan.view, *height) : std::nullopt;
  for_each_row(plan.view.size().y, [&](uint32_t y) {
    if (grid) return frame.kernels.draw_grid(plan.view, *grid, distances, y, state.colors);
    std::fill_n(state.colors.row(y), plan.view.size().x, glm::vec4(0));
  });
  if (!plan.scene.selection().empty()) draw_outline(frame, state);
  draw_lines(plan, distances, state.colors);
  return &state.colors;
}

}  // namespace diorama::render::native

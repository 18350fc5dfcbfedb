#include "formats/points/text_cloud.hpp"

#include "base/bytes.hpp"
#include "base/parallel.hpp"
#include "base/progress_counter.hpp"
#include "formats/classic/polygon_mesh.hpp"
#include "formats/classic/text_scanner.hpp"
#include "formats/limits.hpp"
#include "formats/points/cloud_scene.hpp"
#include "formats/points/text_columns.hpp"
#include "formats/text.hpp"

namespace diorama::text_cloud {
namespace {

/// Whole lines that one task reads.
struct Chunk {
  std::string_view text;
  size_t first = 0;  // Where its points go.
  size_t count = 0;  // The lines that may be points, and later those that were.
  size_t unplaced = 0;
  float brightest = 0;
};

std::vector<Chunk> split_into_chunks(std::string_view rows) {
  constexpr size_t chunk_size = 1 << 20;
  std::vector<Chunk> chunks;
  while (!rows.empty()) {
    std::string_view rest = rows.substr(std::min(chunk_size, rows.size()));
    take_line(rest);
    chunks.push_back({rows.substr(0, rows.size() - rest.size())});
    rows = rest;
  }
  parallel_for(chunks.size(), [&](size_t i) {
    for (std::string_view rest = chunks[i].text; !rest.empty();)
      chunks[i].count += has_content(take_line(rest)) ? 1 : 0;
  });
  for (size_t i = 1; i < chunks.size(); ++i)
    chunks[i].first = chunks[i - 1].first + chunks[i - 1].count;
  return chunks;
}

glm::dvec3 pick(std::span<const double> row, const Columns::Triple& triple) {
  return {row[triple[0]], row[triple[1]], row[triple[2]]};
}

bool is_place(const glm::dvec3& position) { return glm::length(position) < 1e37; }

class CloudReader {
 public:
  CloudReader(std::string_view text, const Columns& columns, LoadContext& context)
      : text_(text),
        columns_(columns),
        context_(context),
        chunks_(split_into_chunks(columns.rows)) {}

  Scene read() {
    const size_t most = chunks_.back().first + chunks_.back().count;
    check_vertex_count(most);
    context_.budget.allocate(most * (2 * sizeof(glm::vec3) + sizeof(glm::vec4)));
    points_->positions.resize(most);
    points_->normals.resize(columns_.normal ? most : 0);
    points_->colors.resize(columns_.color ? most : 0);
    find_origin();
    ProgressCounter progress(context_.options.progress, "reading megabytes", chunks_.size());
    parallel_for(chunks_.size(), [&](size_t i) {
      read_chunk(chunks_[i]);
      progress.advance();
    });
    finish_colors();
    const size_t count = close_gaps();
    const auto share = [&]<class T>(const BulkVector<T>& pool) {
      return SharedArray<T>(points_, std::span(pool).first(pool.empty() ? 0 : count));
    };
    return make_cloud_scene({.positions = share(points_->positions),
                             .normals = share(points_->normals),
                             .colors = share(points_->colors)},
                            origin_.origin(), "XYZ");
  }

 private:
  bool holds_point(std::string_view line, std::vector<double>& row) const {
    const RowKind kind = read_row(line, columns_, row);
    if (kind != RowKind::damaged) return kind == RowKind::point;
    TextScanner place(text_.substr(0, line.end() - text_.begin()));
    while (!place.remaining().empty()) place.next_line();
    place.refuse("expected {} numbers, not {}", columns_.count, quote(line));
  }

  void find_origin() {
    std::vector<double> row;
    for (std::string_view rest = columns_.rows; !rest.empty();) {
      if (!holds_point(take_line(rest), row) || !is_place(pick(row, columns_.position))) continue;
      origin_(pick(row, columns_.position));
      return;
    }
    fail("has no points");
  }

  void read_chunk(Chunk& chunk) const {
    std::vector<double> row;
    size_t next = chunk.first;
    for (std::string_view rest = chunk.text; !rest.empty();) {
      if (!holds_point(take_line(rest), row)) continue;
      const glm::dvec3 position = pick(row, columns_.position);
      if (!is_place(position)) {
        ++chunk.unplaced;
        continue;
      }
      points_->positions[next] = position - origin_.origin();
      if (columns_.normal) {
        const glm::dvec3 normal = pick(row, *columns_.normal);
        points_->normals[next] =
            std::isnormal(glm::length(normal)) ? glm::normalize(normal) : glm::dvec3(0, 1, 0);
      }
      if (columns_.color) {
        const glm::vec3 color = pick(row, *columns_.color);
        points_->colors[next] = {color, 1};
        chunk.brightest = std::max({chunk.brightest, color.r, color.g, color.b});
      }
      ++next;
    }
    chunk.count = next - chunk.first;
  }

  /// Colours run to 1, to 255 or to 65,535.
  void finish_colors() {
    if (!columns_.color) return;
    const float peak = std::ranges::max(chunks_, {}, &Chunk::brightest).brightest;
    const float white = peak <= 1 ? 1 : (peak <= 255 ? 255 : 65535);
    parallel_for(chunks_.size(), [&](size_t i) {
      for (glm::vec4& color :
           std::span(points_->colors).subspan(chunks_[i].first, chunks_[i].count))
        color = vertex_color_from(glm::vec3(color) / white);
    });
  }

  /// Returns the number of points.
  size_t close_gaps() {
    size_t count = 0;
    size_t unplaced = 0;
    for (const Chunk& chunk : chunks_) {
      const auto move_up = [&](auto& pool) {
        if (!pool.empty() && chunk.first > count)
          std::ranges::copy(std::span(pool).subspan(chunk.first, chunk.count), pool.data() + count);
      };
      move_up(points_->positions);
      move_up(points_->normals);
      move_up(points_->colors);
      count += chunk.count;
      unplaced += chunk.unplaced;
    }
    if (unplaced > 0)
      context_.warnings.add("leaving out {} points whose positions are missing or not finite",
                            unplaced);
    return count;
  }

  std::string_view text_;
  const Columns& columns_;
  LoadContext& context_;
  std::vector<Chunk> chunks_;
  LocalOrigin origin_;
  std::shared_ptr<VertexPools> points_ = std::make_shared<VertexPools>();
};

}  // namespace

bool recognises(std::span<const std::byte> file) {
  // Without names, its first rows must agree, or a format that merely has three numbers near its
  // start would pass.
  constexpr int rows_to_check = 3;
  const std::optional<Columns> columns = find_columns(as_text(file).substr(0, 1 << 14));
  if (!columns) return false;
  std::string_view rest = columns->rows;
  std::vector<double> row;
  for (int checked = 0; checked < rows_to_check && !rest.empty();) {
    const RowKind kind = read_row(take_line(rest), *columns, row);
    if (kind == RowKind::damaged) return columns->are_named;
    checked += kind == RowKind::point ? 1 : 0;
  }
  return true;
}

Scene read(const Bytes& file, LoadContext& context) {
  const std::optional<Columns> columns = find_columns(as_text(file));
  if (!columns) fail("has no rows of three or more numbers, as a point cloud would");
  Scene scene = CloudReader(as_text(file), *columns, context).read();
  const size_t unused = columns->count - 3 - (columns->color ? 3 : 0) - (columns->normal ? 3 : 0);
  if (unused > 0) {
    context.warnings.add("ignoring {} of its {} columns, which are no position, colour or normal",
                         unused, columns->count);
  }
  return scene;
}

}  // namespace diorama::text_cloud

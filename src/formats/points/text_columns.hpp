#pragma once

#include <array>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

namespace diorama::text_cloud {

/// Removes the first line from `text` and returns it, without the blanks around it.
std::string_view take_line(std::string_view& text);

/// Whether a line is neither empty nor a comment.
bool has_content(std::string_view line);

/// What the columns of a cloud mean.
struct Columns {
  using Triple = std::array<size_t, 3>;

  char separator = ' ';
  size_t count = 0;
  Triple position{0, 1, 2};
  std::optional<Triple> color;
  std::optional<Triple> normal;
  bool are_named = false;
  std::string_view rows;  ///< The text after the header.

  bool is_used(size_t column) const;
};

enum class RowKind : uint8_t { point, nothing, damaged };

/// An empty field is NaN, as is a word in a named column that is not used. Comments, and the count
/// before each scan of a PTS file, are `nothing`.
RowKind read_row(std::string_view line, const Columns& columns, std::vector<double>& numbers);

/// Goes by the names in a header row, or else by the values in the first rows. Nothing if `text`
/// does not start like a cloud.
std::optional<Columns> find_columns(std::string_view text);

}  // namespace diorama::text_cloud

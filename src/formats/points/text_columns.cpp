#include "formats/points/text_columns.hpp"

#include <algorithm>
#include <cmath>

#include <absl/strings/ascii.h>
#include <glm/geometric.hpp>
#include <glm/vector_relational.hpp>

#include "formats/classic/text_scanner.hpp"

namespace diorama::text_cloud {
namespace {

using Sample = std::vector<std::vector<double>>;
using Triple = Columns::Triple;

bool is_space(char c) { return c == ' ' || c == '\t' || c == '\x1A'; }

std::string_view trimmed(std::string_view text) {
  while (!text.empty() && is_space(text.front())) text.remove_prefix(1);
  while (!text.empty() && is_space(text.back())) text.remove_suffix(1);
  return text;
}

std::string_view take_field(std::string_view& line, char separator) {
  const auto ends = [=](char c) { return separator == ' ' ? is_space(c) : c == separator; };
  const size_t length = std::ranges::find_if(line, ends) - line.begin();
  std::string_view field = trimmed(line.substr(0, length));
  line = trimmed(line.substr(std::min(length + 1, line.size())));
  if (field.size() >= 2 && field.front() == '"' && field.back() == '"')
    field = field.substr(1, field.size() - 2);
  return field;
}

/// Blanks come before commas, which may be decimal ones.
std::optional<char> separator_of(std::string_view line) {
  std::vector<double> numbers;
  for (const char separator : {';', ' ', ','}) {
    if (parse_row(line, separator, numbers) && numbers.size() >= 3) return separator;
  }
  return std::nullopt;
}

/// In lower case, and without units or punctuation: "//X [m]" is "x".
std::vector<std::string> column_names(std::string_view header, char separator) {
  std::vector<std::string> names;
  while (!header.empty()) {
    const std::string_view field = take_field(header, separator);
    std::string name =
        absl::AsciiStrToLower(std::string(field.substr(0, field.find_first_of("[("))));
    std::erase_if(name, [](char c) { return !absl::ascii_isalnum(c); });
    if (!name.empty() || separator != ' ') names.push_back(name);
  }
  return names;
}

using Spellings = std::initializer_list<std::array<std::string_view, 3>>;

std::optional<Triple> named_triple(std::span<const std::string> names, Spellings spellings) {
  for (const auto& spelling : spellings) {
    Triple triple{};
    for (size_t i = 0; i < 3; ++i)
      triple.at(i) = std::ranges::find(names, spelling.at(i)) - names.begin();
    if (std::ranges::max(triple) < names.size()) return triple;
  }
  return std::nullopt;
}

bool use_names(std::span<const std::string> names, Columns& columns) {
  const std::optional<Triple> position = named_triple(names, {{"x", "y", "z"},
                                                              {"easting", "northing", "elevation"},
                                                              {"easting", "northing", "height"},
                                                              {"e", "n", "z"},
                                                              {"points0", "points1", "points2"}});
  if (!position || names.size() != columns.count) return false;
  columns.position = *position;
  columns.color =
      named_triple(names, {{"r", "g", "b"}, {"red", "green", "blue"}, {"rf", "gf", "bf"}});
  columns.normal = named_triple(names, {{"nx", "ny", "nz"}, {"normalx", "normaly", "normalz"}});
  return true;
}

bool is_unit(const glm::dvec3& v) { return std::abs(glm::length(v) - 1) < 0.02; }
bool is_fraction(const glm::dvec3& v) { return glm::clamp(v, 0.0, 1.0) == v; }
bool is_whole(const glm::dvec3& v) { return glm::clamp(glm::round(v), 0.0, 65535.0) == v; }

/// The first three neighbouring columns from `first` on that pass `test` in every row and do not
/// overlap `taken`.
std::optional<Triple> find_triple(const Sample& sample, size_t first,
                                  bool (*test)(const glm::dvec3&),
                                  const std::optional<Triple>& taken) {
  for (size_t i = first; i + 3 <= sample[0].size(); ++i) {
    if (taken && i + 3 > taken->front() && i <= taken->back()) continue;
    const auto passes = [&](const auto& row) { return test({row[i], row[i + 1], row[i + 2]}); };
    if (std::ranges::all_of(sample, passes)) return Triple{i, i + 1, i + 2};
  }
  return std::nullopt;
}

/// PTS, which starts with a count, has an intensity before the colour.
void use_values(const Sample& sample, bool is_pts, Columns& columns) {
  columns.normal = find_triple(sample, 3, is_unit, {});
  const size_t first = is_pts && columns.count % 3 == 1 ? 4 : 3;
  columns.color = find_triple(sample, first, is_whole, columns.normal);
  if (!columns.color) columns.color = find_triple(sample, first, is_fraction, columns.normal);
}

/// Rows from all through the text, since neighbours are often alike.
Sample sample_rows(const Columns& columns) {
  constexpr size_t most_rows = 256;
  Sample sample;
  std::vector<double> row;
  for (std::string_view rest = columns.rows; !rest.empty();) {
    if (parse_row(take_line(rest), columns.separator, row) && row.size() == columns.count)
      sample.push_back(row);
    if (columns.rows.size() < 128 * most_rows) continue;
    rest.remove_prefix(std::min(columns.rows.size() / most_rows, rest.size()));
    take_line(rest);
  }
  return sample;
}

}  // namespace

std::string_view take_line(std::string_view& text) {
  const size_t length =
      std::ranges::find_if(text, [](char c) { return c == '\n' || c == '\r'; }) - text.begin();
  const std::string_view line = trimmed(text.substr(0, length));
  text.remove_prefix(std::min(length + 1, text.size()));
  return line;
}

bool has_content(std::string_view line) {
  return !line.empty() && line[0] != '#' && !line.starts_with("//");
}

bool parse_row(std::string_view line, char separator, std::vector<double>& numbers) {
  numbers.clear();
  while (!line.empty()) {
    const std::string_view field = take_field(line, separator);
    const std::optional<double> number = field.empty() ? NAN : parse_number(field);
    if (!number) return false;
    numbers.push_back(*number);
  }
  return true;
}

std::optional<Columns> find_columns(std::string_view text) {
  constexpr size_t longest_header = 1 << 14;
  std::string_view header;
  bool has_count = false;
  int other_lines = 0;
  std::vector<double> row;
  for (std::string_view rest = text.substr(0, longest_header); !rest.empty() && other_lines <= 2;) {
    const std::string_view rows = text.substr(rest.begin() - text.begin());
    const std::string_view line = take_line(rest);
    if (const std::optional<char> separator = separator_of(line)) {
      parse_row(line, *separator, row);
      Columns columns{.separator = *separator, .count = row.size(), .rows = rows};
      const Sample sample = sample_rows(columns);
      if (sample.empty()) return std::nullopt;
      if (!use_names(column_names(header, *separator), columns))
        use_values(sample, has_count, columns);
      return columns;
    }
    const bool is_count = parse_number(line).has_value();
    has_count |= is_count;
    if (!is_count && !line.empty()) header = line;
    other_lines += has_content(line) && !is_count ? 1 : 0;
  }
  return std::nullopt;
}

}  // namespace diorama::text_cloud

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

struct RowShape {
  char separator = ' ';
  size_t fields = 0;
  size_t numbers = 0;
};

/// By the separator that gives the most numbers. Blanks come before commas, which may be decimal
/// ones.
RowShape shape_of(std::string_view line) {
  RowShape best;
  for (const char separator : {';', ' ', ','}) {
    RowShape shape{separator};
    for (std::string_view rest = line; !rest.empty(); ++shape.fields)
      shape.numbers += parse_number(take_field(rest, separator)) ? 1 : 0;
    if (shape.numbers >= 3 && shape.numbers == shape.fields) return shape;
    if (shape.numbers > best.numbers) best = shape;
  }
  return best;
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
  if (!position || names.size() < columns.count || names.size() > columns.count + 1) return false;
  columns.count = names.size();
  columns.position = *position;
  columns.are_named = true;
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
    if (read_row(take_line(rest), columns, row) == RowKind::point) sample.push_back(row);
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
  if (!line.starts_with('#')) return !line.empty() && !line.starts_with("//");
  // A spreadsheet's error value is a damaged field.
  constexpr std::string_view errors[] = {"#N/A", "#DIV/0!", "#VALUE!", "#REF!", "#NUM!", "#NAME?"};
  return std::ranges::any_of(errors,
                             [&](std::string_view error) { return line.starts_with(error); });
}

bool Columns::is_used(size_t column) const {
  const auto holds = [=](const std::optional<Triple>& triple) {
    return triple && std::ranges::count(*triple, column) > 0;
  };
  return holds(position) || holds(color) || holds(normal);
}

RowKind read_row(std::string_view line, const Columns& columns, std::vector<double>& numbers) {
  if (!has_content(line) || line.find_first_not_of(columns.separator) == line.npos)
    return RowKind::nothing;
  numbers.clear();
  while (!line.empty()) {
    const std::string_view field = take_field(line, columns.separator);
    const std::optional<double> number = field.empty() ? NAN : parse_number(field);
    if (!number && (!columns.are_named || columns.is_used(numbers.size()))) return RowKind::damaged;
    numbers.push_back(number.value_or(NAN));
  }
  if (numbers.size() == 1) return RowKind::nothing;
  if (columns.are_named && numbers.size() + 1 == columns.count && !columns.is_used(numbers.size()))
    numbers.push_back(NAN);  // Its last field is empty.
  return numbers.size() == columns.count ? RowKind::point : RowKind::damaged;
}

std::optional<Columns> find_columns(std::string_view text) {
  constexpr size_t longest_header = 1 << 14;
  constexpr int most_titles = 5;
  std::string_view header;
  bool has_count = false;
  int titles = 0;
  for (std::string_view rest = text.substr(0, longest_header);
       !rest.empty() && titles <= most_titles;) {
    const std::string_view rows = text.substr(rest.begin() - text.begin());
    const std::string_view line = take_line(rest);
    const RowShape shape = shape_of(line);
    // A row with a damaged field must not pass for a title.
    if (has_content(line) && shape.fields >= 3 && 2 * shape.numbers > shape.fields) {
      Columns columns{.separator = shape.separator, .count = shape.fields, .rows = rows};
      if (use_names(column_names(header, shape.separator), columns)) return columns;
      if (const Sample sample = sample_rows(columns); !sample.empty())
        use_values(sample, has_count, columns);
      return columns;
    }
    const bool is_count = parse_number(line).has_value();
    has_count |= is_count;
    if (!is_count && !line.empty()) header = line;
    titles += has_content(line) && !is_count ? 1 : 0;
  }
  return std::nullopt;
}

}  // namespace diorama::text_cloud

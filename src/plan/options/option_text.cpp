#include <algorithm>

#include <absl/strings/numbers.h>
#include <absl/strings/str_split.h>
#include <fmt/format.h>

#include "base/fail.hpp"
#include "plan/options/option_table.hpp"

namespace diorama {
namespace {

using render::OptionRow;

const OptionRow& find_row(std::string_view name) {
  std::vector<std::string_view> related;
  for (const OptionRow& row : render::option_rows()) {
    if (row.info.name == name) return row;
    if (row.info.name.starts_with(name.substr(0, 3))) related.push_back(row.info.name);
  }
  if (related.empty()) fail(ErrorKind::usage, "there is no option '{}'", name);
  fail(ErrorKind::usage, "there is no option '{}'; did you mean {}?", name,
       fmt::join(related, " or "));
}

[[noreturn]] void refuse(const OptionInfo& info, std::string_view value) {
  const std::string range = fmt::format("from {} to {}", info.min, info.max);
  const auto expected = [&]() -> std::string {
    switch (info.type) {
      case OptionType::boolean: return "true or false";
      case OptionType::integer: return "a whole number " + range;
      case OptionType::number: return "a number " + range;
      case OptionType::color: return "R,G,B, each " + range;
      default: return fmt::format("one of {}", fmt::join(info.choices, ", "));
    }
  };
  fail(ErrorKind::usage, "{} must be {}, not '{}'", info.name, expected(), value);
}

bool fits(const OptionInfo& info, double value) { return value >= info.min && value <= info.max; }
bool fits(const OptionInfo& info, int value) { return fits(info, static_cast<double>(value)); }
bool fits(const OptionInfo& /*info*/, bool /*value*/) { return true; }
bool fits(const OptionInfo& info, uint8_t choice) { return choice < info.choices.size(); }
bool fits(const OptionInfo& info, const glm::vec3& color) {
  return fits(info, color.r) && fits(info, color.g) && fits(info, color.b);
}

bool parse(const OptionInfo& /*info*/, const std::string& text, bool& value) {
  return absl::SimpleAtob(text, &value);
}
bool parse(const OptionInfo& /*info*/, const std::string& text, int& value) {
  return absl::SimpleAtoi(text, &value);
}
bool parse(const OptionInfo& /*info*/, const std::string& text, float& value) {
  return absl::SimpleAtof(text, &value);
}
bool parse(const OptionInfo& info, const std::string& text, glm::vec3& color) {
  const std::vector<std::string> parts = absl::StrSplit(text, ',');
  return parts.size() == 3 && parse(info, parts[0], color.r) && parse(info, parts[1], color.g) &&
         parse(info, parts[2], color.b);
}
bool parse(const OptionInfo& info, const std::string& text, uint8_t& choice) {
  // Materials say "metallic". The table keeps the name that `get_option` has always returned.
  const std::string_view name = text == "metallic" ? "metalness" : std::string_view(text);
  choice = static_cast<uint8_t>(std::ranges::find(info.choices, name) - info.choices.begin());
  return true;
}

template <class Value>
std::string print(const OptionInfo& /*info*/, Value value) {
  return fmt::to_string(value);
}
std::string print(const OptionInfo& /*info*/, const glm::vec3& color) {
  return fmt::format("{},{},{}", color.r, color.g, color.b);
}
std::string print(const OptionInfo& info, uint8_t choice) {
  return fits(info, choice) ? std::string(info.choices[choice]) : fmt::to_string(int{choice});
}

}  // namespace

void set_option(Options& options, std::string_view name, std::string_view value) {
  const OptionRow& row = find_row(name);
  std::visit(
      [&](auto* field) {
        auto parsed = *field;
        if (!parse(row.info, std::string(value), parsed) || !fits(row.info, parsed)) {
          refuse(row.info, value);
        }
        *field = parsed;
      },
      row.field(options));
}

std::string get_option(const Options& options, std::string_view name) {
  const OptionRow& row = find_row(name);
  Options copy = options;
  return std::visit([&](const auto* field) { return print(row.info, *field); }, row.field(copy));
}

bool operator==(const Options& a, const Options& b) {
  Options first = a;
  Options second = b;
  return std::ranges::all_of(render::option_rows(), [&](const OptionRow& row) {
    return std::visit(
        [&](auto* field) { return *field == *std::get<decltype(field)>(row.field(second)); },
        row.field(first));
  });
}

void validate(const Options& options) {
  Options copy = options;
  for (const OptionRow& row : render::option_rows()) {
    std::visit(
        [&](const auto* field) {
          if (!fits(row.info, *field)) refuse(row.info, print(row.info, *field));
        },
        row.field(copy));
  }
}

}  // namespace diorama

#include <fmt/format.h>

#include "commands.hpp"

namespace diorama::cli {
namespace {

std::string values_of(const OptionInfo& option) {
  switch (option.type) {
    case OptionType::boolean: return "true, false";
    case OptionType::choice: return fmt::format("{}", fmt::join(option.choices, ", "));
    case OptionType::color: return fmt::format("R,G,B from {} to {}", option.min, option.max);
    default: return fmt::format("{} to {}", option.min, option.max);
  }
}

/// The default, and the value of each preset that differs from it.
std::string defaults_of(const OptionInfo& option) {
  const std::string standard = get_option({}, option.name);
  std::string text = standard;
  for (uint8_t index = 0; const std::string_view name : quality_names) {
    const std::string value = get_option(preset(static_cast<Quality>(index++)), option.name);
    if (value != standard) text += fmt::format("; {}: {}", name, value);
  }
  return text;
}

}  // namespace

void run(const OptionsRequest& request, Console& console) {
  if (request.markdown)
    console.result("| Option | Values | Default | Meaning |\n|---|---|---|---|\n");
  const std::string_view row =
      request.markdown ? "| `{0}` | {1} | {2} | {3} |\n" : "{0}\n    {3}\n    {1} (default {2})\n";
  for (const OptionInfo& option : option_table()) {
    console.result(fmt::format(fmt::runtime(row), option.name, values_of(option),
                               defaults_of(option), option.help));
  }
}

}  // namespace diorama::cli

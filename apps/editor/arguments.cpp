#include "arguments.hpp"

#include "flags.hpp"

namespace diorama::editor {

std::variant<Arguments, int> parse_arguments(int argc, const char* const* argv) {
  using cli::add_value;
  using cli::into;
  CLI::App app("Look at a scene, edit it and save it.", "diorama view");
  app.option_defaults()->take_last();
  Arguments arguments;
  cli::add_load_flags(app, arguments.models, arguments.load);
  cli::add_look_flags(app, arguments.options, arguments.environment_file);
  cli::add_fog_flags(app, arguments.fog_volumes);
  cli::add_section_flag(app, arguments.sections);
  cli::add_device_flags(app, arguments.device);

  app.option_defaults()->group("Window");
  add_value(app, "--resolution", "W,H", "The window's size; default 1440,900",
            [&](const auto& text) { arguments.window_size = cli::parse_resolution(text); });
  app.add_option("--scale", arguments.scale, "Pixels in a point, in place of the screen's")
      ->check(CLI::Range(0.5, 4.0));
  add_value(app, "--shader-folder", "DIR",
            "Reload the shaders of this src/ folder when they change",
            into(arguments.shader_folder));
  add_value(app, "--state-file", "FILE",
            "Keep the state of the window here as JSON, for automation",
            into(arguments.state_file));

  if (const std::optional<int> status = cli::parse(app, argc, argv)) return *status;
  return arguments;
}

}  // namespace diorama::editor

#include "flags.hpp"

#include <fmt/core.h>

#include "diorama/error.hpp"
#include "diorama/threads.hpp"
#include "terminal.hpp"

namespace diorama::cli {
namespace {

Quality parse_quality(const std::string& text) {
  const auto* const name = std::ranges::find(quality_names, text);
  if (name == quality_names.end())
    throw Error(fmt::format("expected preview, standard, high or traced, not '{}'", text));
  return static_cast<Quality>(name - quality_names.begin());
}

void name_flag_in_errors(const std::string& flag, const std::function<void()>& parse_value) {
  try {
    parse_value();
  } catch (const Error& error) {
    throw CLI::ValidationError(flag, error.what());
  }
}

int refuse(const CLI::App& app, std::string message) {
  const auto commands = app.get_subcommands();
  if (app.get_require_subcommand_min() > 0 && commands.empty() && !app.remaining().empty()) {
    message = fmt::format("there is no command '{}'", app.remaining().front());
  }
  print_error(message);
  fmt::print(stderr, "Run '{} {}--help' for usage.\n", app.get_name(),
             commands.empty() ? "" : commands.front()->get_name() + " ");
  return exit_usage;
}

}  // namespace

CLI::Option* add_value(CLI::App& app, const std::string& name, const std::string& type,
                       const std::string& help, Setter set) {
  const auto checked = [name, set = std::move(set)](const std::string& text) {
    name_flag_in_errors(name, [&] { set(text); });
  };
  return app.add_option_function<std::string>(name, checked, help)->type_name(type);
}

Setter into(std::filesystem::path& path) {
  return [&path](const std::string& text) { path = text; };
}

Setter into(std::optional<glm::dvec3>& vector) {
  return [&vector](const std::string& text) { vector = parse_vector(text); };
}

Setter into(std::optional<uint32_t>& index) {
  return [&index](const std::string& text) { index = parse_index(text); };
}

void add_load_flags(CLI::App& app, std::vector<std::filesystem::path>& models, LoadOptions& load) {
  app.option_defaults()->group("Models");
  app.add_option_function<std::vector<std::string>>(
         "MODEL", [&](const auto& paths) { models.assign(paths.begin(), paths.end()); },
         "Files to load. Several are merged; none means the built-in demo scene")
      ->type_name("")
      ->take_all();
  add_value(app, "--scene-index", "N", "Which of a file's scenes to load", into(load.scene_index));
  add_value(app, "--asset-root", "DIR", "Refuse files that a model names outside DIR",
            into(load.asset_root));
  add_value(app, "--up", "AXIS",
            "The models' up axis, such as +Z, whatever they declare; or auto, for each format's "
            "usual one",
            [&](const auto& text) {
              load.usual_up = text == "auto";
              load.up = load.usual_up ? std::nullopt : std::optional(parse_axis(text));
            });
  add_value(app, "--archive-entry", "NAME", "Which model of a ZIP archive to load",
            [&](const auto& text) { load.archive_entry = text; });
  add_value(app, "--tessellation", "SHARE",
            "How far a CAD part's triangles may stray, as a share of its size; 0.001 by default",
            [&](const auto& text) { load.tessellation = parse_number(text); });
}

// Flags take effect in the order in which they are added: the preset, the shorthands, then -D.
void add_look_flags(CLI::App& app, Options& options, std::filesystem::path& environment_file) {
  const auto option = [&](const char* name) -> Setter {
    return [&options, name](const std::string& text) { set_option(options, name, text); };
  };
  const auto shorthand = [&](const char* flag, const char* name, const char* value,
                             const char* help) {
    return app.add_flag_callback(
        flag, [&options, name, value] { set_option(options, name, value); }, help);
  };

  app.option_defaults()->group("Picture");
  add_value(app, "--quality", "PRESET", "preview, standard (the default), high or traced",
            [&](const auto& text) { options = preset(parse_quality(text)); });
  add_value(app, "--hdri-file", "FILE", "An equirectangular .hdr or .exr that lights the scene",
            into(environment_file));
  add_value(app, "--background-color", "R,G,B", "In sRGB, from 0 to 1", option("background.color"));
  shorthand("--hdri-skybox", "background.mode", "environment",
            "Show the environment behind the scene");
  shorthand("--no-background", "background.mode", "transparent",
            "Leave the background transparent");
  add_value(app, "--tone-mapping", "CURVE",
            "neutral (the default), aces, agx, reinhard, uchimura or none", option("tone.mapping"));
  shorthand("--edges", "wireframe.mode", "overlay", "Draw triangle edges over the surfaces");
  shorthand("--wireframe", "wireframe.mode", "only", "Draw triangle edges instead of the surfaces");
  app.add_flag_callback(
      "--feature-edges", [&options] { options.edges.creases = options.edges.outlines = true; },
      "Draw creases and outlines, as CAD programs do");
  add_value(app, "--explode", "SHARE", "Move the parts apart; 1 doubles their distances",
            option("parts.explode"));

  const auto define = [&options](const std::vector<std::string>& definitions) {
    for (const std::string& text : definitions) {
      const size_t equals = text.find('=');
      if (equals == std::string::npos) throw Error("expected NAME=VALUE, not '" + text + "'");
      set_option(options, text.substr(0, equals), text.substr(equals + 1));
    }
  };
  app.add_option_function<std::vector<std::string>>("-D,--define", define,
                                                    "Set any option; 'diorama options' lists them")
      ->type_name("NAME=VALUE")
      ->allow_extra_args(false)
      ->take_all();
}

void add_fog_flags(CLI::App& app, std::vector<FogVolume>& volumes) {
  const auto add = [&](const char* flag, FogShape shape, const char* help) {
    const auto parse_all = [&volumes, flag, shape](const std::vector<std::string>& texts) {
      for (const std::string& text : texts)
        name_flag_in_errors(flag, [&] { volumes.push_back(parse_fog_volume(text, shape)); });
    };
    app.add_option_function<std::vector<std::string>>(flag, parse_all, help)
        ->type_name("X,Y,Z,RX,RY,RZ,DENSITY")
        ->allow_extra_args(false)
        ->take_all();
  };
  add("--fog-box", FogShape::box, "Fill a box with fog: its centre, its reach, the density");
  add("--fog-sphere", FogShape::sphere, "The same for a ball that thins out to its edge");
}

void add_section_flag(CLI::App& app, std::vector<Section>& sections) {
  const auto parse_all = [&sections](const std::vector<std::string>& texts) {
    name_flag_in_errors("--section", [&] {
      if (texts.size() > most_sections)
        throw Error(fmt::format("may be given at most {} times", most_sections));
      std::ranges::transform(texts, std::back_inserter(sections), parse_section);
    });
  };
  app.add_option_function<std::vector<std::string>>(
         "--section", parse_all, "Remove what lies on the normal's side of a plane; up to six")
      ->type_name("X,Y,Z,NX,NY,NZ")
      ->allow_extra_args(false)
      ->take_all();
}

void add_device_flags(CLI::App& app, DeviceSettings& settings) {
  app.option_defaults()->group("Device");
  app.add_option("--device", settings.device,
                 "'native', or a number or a name from 'diorama devices'")
      ->type_name("N|NAME");
  app.add_option_function<uint32_t>(
         "--threads",
         [](uint32_t threads) {
           set_thread_limit(threads);
           // Mesa's CPU driver has threads of its own.
           setenv("LP_NUM_THREADS", std::to_string(thread_count()).c_str(), 0);
         },
         "Work on at most this many threads")
      ->type_name("N")
      ->check(CLI::PositiveNumber);
  app.add_flag("--validate", settings.validate, "Fail on any Vulkan validation message");
  app.add_flag_callback(
      "--no-ray-queries", [&settings] { settings.ray_queries = false; },
      "Use the device as if it could not trace rays");
}

std::optional<int> parse(CLI::App& app, int argc, const char* const* argv) {
  try {
    app.parse(argc, argv);
  } catch (const CLI::Success& help) {
    return app.exit(help);
  } catch (const CLI::ParseError& error) {
    return refuse(app, error.what());
  } catch (const Error& error) {
    return refuse(app, error.what());
  }
  return std::nullopt;
}

}  // namespace diorama::cli

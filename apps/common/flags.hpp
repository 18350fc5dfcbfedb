#pragma once

#include <CLI/CLI.hpp>

#include "diorama/device.hpp"
#include "diorama/options.hpp"
#include "values.hpp"

// The flags that the programs share.

namespace diorama::cli {

using Setter = std::function<void(const std::string&)>;

/// A flag with one value. An `Error` from `set` becomes a usage error that names the flag.
CLI::Option* add_value(CLI::App& app, const std::string& name, const std::string& type,
                       const std::string& help, Setter set);

Setter into(std::filesystem::path& path);
Setter into(std::optional<glm::dvec3>& vector);
Setter into(std::optional<uint32_t>& index);

void add_load_flags(CLI::App& app, std::vector<std::filesystem::path>& models, LoadOptions& load);
void add_look_flags(CLI::App& app, Options& options, std::filesystem::path& environment_file);
void add_fog_flags(CLI::App& app, std::vector<FogVolume>& volumes);
void add_section_flag(CLI::App& app, std::vector<Section>& sections);
void add_device_flags(CLI::App& app, DeviceSettings& settings);

/// Returns an exit status if the program is to end, after printing help or what is wrong.
std::optional<int> parse(CLI::App& app, int argc, const char* const* argv);

}  // namespace diorama::cli

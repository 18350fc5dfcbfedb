#pragma once

#include "flags.hpp"
#include "request.hpp"

// The groups of flags that several commands take.

namespace diorama::cli {

void add_model_flags(CLI::App& app, ModelFlags& flags);
void add_cache_flags(CLI::App& app, ModelFlags& flags);
/// With the two above.
void add_draw_flags(CLI::App& app, DrawFlags& flags);
void add_stats_flag(CLI::App& app, DrawFlags& flags);
void add_output_flags(CLI::App& app, Outputs& outputs);

}  // namespace diorama::cli

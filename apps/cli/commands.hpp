#pragma once

#include "console.hpp"
#include "request.hpp"

// Each command throws `Error` if it fails.

namespace diorama::cli {

void run(RenderRequest request, Console& console);
void run(BatchRequest request, Console& console);
void run(SheetRequest request, Console& console);
void run(BenchRequest request, Console& console);
void run(const InfoRequest& request, Console& console);
void run(const SaveRequest& request, Console& console);
void run(const CheckRequest& request, Console& console);
void run(const DevicesRequest& request, Console& console);
void run(const OptionsRequest& request, Console& console);

/// Replaces this process. `arguments` start with a name for it.
[[noreturn]] void start_editor(char** arguments);

}  // namespace diorama::cli

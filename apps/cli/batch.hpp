#pragma once

#include "batch_report.hpp"

namespace diorama::cli {

/// Draws the plan's models. Before the report's summary, which is an `Error` if any failed,
/// `conclude` gets their results by name, and writes the files `concluding`.
void run_batch(const BatchRequest& request, BatchPlan plan, Console& console,
               std::span<const std::filesystem::path> concluding,
               const std::function<void(std::span<const ModelResult>)>& conclude);

}  // namespace diorama::cli

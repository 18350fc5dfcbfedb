#pragma once

#include "batch_ledger.hpp"
#include "batch_worker.hpp"
#include "input_files.hpp"

// The two jobs of a worker. Each sends {"started": position} before it touches a model, and
// {"ended": position, "result": ...} after.

namespace diorama::cli {

struct BatchContext {
  const BatchRequest& request;
  std::string flags;  ///< All that decides the pictures, apart from the models.
  const BatchLedger& ledger;
  /// Null until the files of all models have been listed.
  const InputFiles* inputs = nullptr;
};

/// Draws what the ledger does not show to be finished, with one renderer, and loads and encodes
/// while it draws. A result is a line of the report; "was_finished" may come with it. It sends {}
/// as a sign of life, and ends with {"needs_inputs": position} if it would replace a file that it
/// cannot vouch for and the context has no inputs.
void render_models(const BatchContext& context, std::span<const BatchItem> items, const Send& send);

/// A result is {"files": [...]}: the model and all that it names, through `pack_bytes`.
void list_model_files(const BatchContext& context, std::span<const BatchItem> items,
                      const Send& send);

}  // namespace diorama::cli

#pragma once

#include "request.hpp"

namespace diorama::cli {

/// One model of a batch.
struct BatchItem {
  std::filesystem::path model;
  Outputs outputs;
};

/// Throws `Error` unless the outputs' names keep models and frames apart.
void check_patterns(const BatchRequest& request);

/// Those of the request's shard. No two models of any shards share an output.
std::vector<BatchItem> plan_batch(const BatchRequest& request);

}  // namespace diorama::cli

#pragma once

#include <map>
#include <set>

#include "request.hpp"

namespace diorama::cli {

/// One model of a batch.
struct BatchItem {
  std::filesystem::path model;
  Outputs outputs;
};

/// Throws `Error` unless the outputs' names keep models and frames apart.
void check_patterns(const BatchRequest& request);

struct BatchPlan {
  std::vector<BatchItem> all;                           ///< Of every shard. No two share an output.
  std::vector<BatchItem> own;                           ///< Of the request's shard.
  std::map<std::filesystem::path, std::string> faults;  ///< The first shard reports them.
  std::set<std::filesystem::path> lists;
  std::filesystem::path root;    ///< Holds all models.
  std::filesystem::path folder;  ///< Holds the pictures, or the folders that do.
};

/// Throws `Error` if the sources hold no model.
BatchPlan plan_batch(const BatchRequest& request);

}  // namespace diorama::cli

#pragma once

#include "batch_plan.hpp"
#include "diorama/source_stamp.hpp"
#include "json.hpp"
#include "line_log.hpp"

namespace diorama::cli {

/// What the pictures under one name are drawn from.
struct LedgerEntry {
  std::filesystem::file_time_type since;  ///< Older pictures are of something else.
  std::string flags;                      ///< Those that decide the pictures.
  SourceStamp source;
  uint32_t frame_count = 0;
  bool has_passed_strict = false;  ///< No picture that was written had a warning.
  std::string result;              ///< For the report, as JSON. Empty until the model is done.
};

/// The record from which a batch resumes, in hidden files beside its pictures. Each shard adds to
/// a file of its own and reads them all, so the newest entry counts, whichever run made it.
class BatchLedger {
 public:
  BatchLedger(const BatchRequest& request, const BatchPlan& plan);

  /// Reads the entries of `items`, in place of those that it has read before.
  void read(std::span<const BatchItem> items);

  /// As of the last `read`.
  std::optional<LedgerEntry> find(const BatchItem& item) const;

  /// Safe from any thread and from a forked process.
  void add(const BatchItem& item, const LedgerEntry& entry) const;

  std::filesystem::file_time_type now() const { return log_.now(); }

 private:
  std::string key_of(const BatchItem& item) const;

  std::filesystem::path folder_;
  LineLog log_;
  std::map<std::string, std::string> lines_;  // By key.
};

}  // namespace diorama::cli

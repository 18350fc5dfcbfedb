#pragma once

#include "batch_plan.hpp"
#include "console.hpp"
#include "json.hpp"
#include "line_log.hpp"

namespace diorama::cli {

inline constexpr const char* no_report = "/dev/null";

std::filesystem::path report_path(const BatchRequest& request, const BatchPlan& plan);

/// Whether the file is empty or begins as a report does.
bool looks_like_report(const std::filesystem::path& path);

Json failure_result(std::string_view error);

/// How one model ended.
struct ModelResult {
  std::string name;  ///< Its path below the folder that all share.
  std::filesystem::path picture;
  Json line;  ///< Of the report.

  bool has_failed() const { return line.at("status") == "failed"; }
};

/// A line for each model, written as it ends, and the counts and the progress on the console.
class BatchReport {
 public:
  BatchReport(std::filesystem::path path, size_t total, Console& console);

  /// `was_finished` if an earlier run had left nothing to do.
  void add(const std::filesystem::path& model, const Json& result, bool was_finished = false);

  /// Prints the summary, or throws it as an `Error` if any model failed.
  void finish() const;

 private:
  std::filesystem::path path_;
  LineLog log_;
  size_t total_;
  Console& console_;
  Stopwatch clock_;
  size_t done_ = 0;
  size_t finished_before_ = 0;
  size_t failed_ = 0;
};

}  // namespace diorama::cli

#include "batch_report.hpp"

#include <fstream>

#include <fmt/core.h>

namespace diorama::cli {

std::filesystem::path report_path(const BatchRequest& request, const BatchPlan& plan) {
  if (!request.report.empty()) return request.report;
  const std::string shard =
      request.shard_count > 1 ? fmt::format("-{}-of-{}", request.shard, request.shard_count) : "";
  return plan.folder / fmt::format("report{}.jsonl", shard);
}

bool looks_like_report(const std::filesystem::path& path) {
  constexpr std::string_view opening = R"({"model":)";
  std::string start(opening.size(), '\0');
  std::ifstream file(path);
  return file.read(start.data(), std::ssize(start)).gcount() == 0 || start == opening;
}

Json failure_result(std::string_view error) { return {{"status", "failed"}, {"error", error}}; }

BatchReport::BatchReport(std::filesystem::path path, size_t total, Console& console)
    : path_(std::move(path)),
      log_(path_, LineLog::Start::afresh),
      total_(total),
      console_(console) {}

void BatchReport::add(const std::filesystem::path& model, const Json& result, bool was_finished) {
  Json line{{"model", model.string()}};
  line.update(result);
  log_.add(to_line(line));
  if (result.at("status") == "failed") {
    const std::string error = result.at("error");
    console_.error(error.starts_with(model.string()) ? error : model.string() + ": " + error);
    ++failed_;
  } else {
    ++(was_finished ? finished_before_ : done_);
  }
  const size_t worked = done_ + failed_;
  const size_t ended = worked + finished_before_;
  const auto left =
      static_cast<int64_t>(clock_.milliseconds() / 1000 * static_cast<double>(total_ - ended) /
                           static_cast<double>(std::max<size_t>(worked, 1)));
  console_.lasting_progress(
      {fmt::format("{}:{:02}:{:02} left, models", left / 3600, left / 60 % 60, left % 60), ended,
       total_});
}

void BatchReport::finish() const {
  const std::string summary = path_ == no_report
                                  ? fmt::format("{} done, {} failed", done_, failed_)
                                  : fmt::format("{} done, {} already finished, {} failed; see {}",
                                                done_, finished_before_, failed_, path_.string());
  if (failed_ > 0) throw Error(summary);
  console_.note(summary);
}

}  // namespace diorama::cli

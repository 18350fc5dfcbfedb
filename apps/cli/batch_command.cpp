#include <deque>
#include <fstream>
#include <map>
#include <set>

#include <fmt/core.h>

#include "batch_worker.hpp"
#include "commands.hpp"
#include "picture_output.hpp"

namespace diorama::cli {
namespace {

namespace fs = std::filesystem;

fs::path report_path(const BatchRequest& request) {
  if (!request.report.empty()) return request.report;
  const std::string pattern = request.render.outputs.color;
  const std::string shard =
      request.shard_count > 1 ? fmt::format("-{}-of-{}", request.shard, request.shard_count) : "";
  return fs::path(pattern.substr(0, pattern.find('{'))).parent_path() /
         fmt::format("report{}.jsonl", shard);
}

/// A hidden file that goes with the report.
fs::path beside(const fs::path& report, const std::string& ending) {
  return report.parent_path() / ("." + report.filename().string() + ending);
}

/// When a batch with these flags first ran. Only pictures from then on count as finished.
fs::file_time_type first_run_time(const BatchRequest& request, const fs::path& report) {
  const fs::path path = beside(report, ".flags");
  std::string earlier;
  std::getline(std::ifstream(path), earlier, '\0');
  if (request.overwrites || earlier != request.flags) write_text(path, request.flags);
  return fs::last_write_time(path);
}

/// A line for each model, written as it ends. A model that was finished before keeps its line.
class BatchReport {
 public:
  BatchReport(fs::path path, size_t total, Console& console)
      : path_(std::move(path)), total_(total), console_(console) {
    // The report starts afresh, so a run that is killed must leave the earlier lines elsewhere.
    read_finished(beside(path_, ".earlier"));
    read_finished(path_);
    std::string lines;
    for (const auto& [model, line] : earlier_) lines += line;
    if (!lines.empty()) write_text(beside(path_, ".earlier"), lines);
    file_.open(path_);
    if (!file_)
      throw Error(fmt::format("{}: cannot write: {}", path_.string(),
                              std::generic_category().message(errno)));
  }

  void add(const BatchItem& item, const Json& result) {
    Json entry{{"model", item.model.string()}};
    entry.update(result);
    const std::string status = entry["status"];
    const auto earlier = earlier_.find(Json::parse(to_line(entry["model"])).dump());
    file_ << (status == "skipped" && earlier != earlier_.end() ? earlier->second : to_line(entry))
          << std::flush;
    if (!file_) throw Error(fmt::format("{}: cannot write", path_.string()));
    if (status == "failed") {
      const std::string error = entry["error"];
      console_.error(error.starts_with(item.model.string()) ? error
                                                            : item.model.string() + ": " + error);
    }
    ++counts_[status];
    const size_t worked = counts_["done"] + counts_["failed"];
    const size_t ended = worked + counts_["skipped"];
    const auto left =
        static_cast<int64_t>(clock_.milliseconds() / 1000 * static_cast<double>(total_ - ended) /
                             static_cast<double>(std::max<size_t>(worked, 1)));
    console_.lasting_progress(
        {fmt::format("{}:{:02}:{:02} left, models", left / 3600, left / 60 % 60, left % 60), ended,
         total_});
  }

  void finish() {
    fs::remove(beside(path_, ".earlier"));
    const std::string summary =
        fmt::format("{} done, {} already finished, {} failed; see {}", counts_["done"],
                    counts_["skipped"], counts_["failed"], path_.string());
    if (counts_["failed"] > 0) throw Error(summary);
    console_.note(summary);
  }

 private:
  void read_finished(const fs::path& path) {
    std::ifstream lines(path);
    for (std::string line; std::getline(lines, line);) {
      const Json entry = Json::parse(line, nullptr, false);
      if (entry.contains("model") && entry.contains("status") && entry["status"] == "done")
        earlier_[entry["model"].dump()] = line + "\n";
    }
  }

  fs::path path_;
  size_t total_;
  Console& console_;
  Stopwatch clock_;
  std::map<std::string, std::string> earlier_;
  std::map<std::string, size_t> counts_;
  std::ofstream file_;
};

/// Runs one worker, and returns the groups of items that are left for others.
std::vector<std::span<const BatchItem>> work_through(const BatchRequest& request,
                                                     std::span<const BatchItem> items,
                                                     fs::file_time_type since,
                                                     BatchReport& report) {
  BatchWorker worker(request, items, since);
  std::set<size_t> under_way;
  size_t started = 0;
  while (const std::optional<Json> message = worker.receive()) {
    if (message->contains("fatal")) throw Error(message->at("fatal").get<std::string>());
    if (message->contains("started")) under_way.insert(started++);
    if (!message->contains("ended")) continue;
    const size_t position = message->at("ended");
    under_way.erase(position);
    report.add(items[position], message->at("result"));
  }
  const std::string fault = worker.stop();
  if (started == 0) throw Error("the worker did not start");
  // Any of those under way may be to blame, so each gets a worker to itself.
  std::vector<std::span<const BatchItem>> groups;
  for (const size_t position : under_way) {
    if (items.size() == 1) report.add(items[0], {{"status", "failed"}, {"error", fault}});
    if (items.size() > 1) groups.push_back(items.subspan(position, 1));
  }
  if (started < items.size()) groups.push_back(items.subspan(started));
  return groups;
}

}  // namespace

void run(const BatchRequest& request, Console& console) {
  const std::vector<BatchItem> items = plan_batch(request);
  const fs::path path = report_path(request);
  if (path.has_parent_path()) fs::create_directories(path.parent_path());
  const fs::file_time_type since = first_run_time(request, path);
  BatchReport report(path, items.size(), console);
  std::deque<std::span<const BatchItem>> groups;
  if (!items.empty()) groups.emplace_back(items);
  for (; !groups.empty(); groups.pop_front())
    std::ranges::copy(work_through(request, groups.front(), since, report),
                      std::back_inserter(groups));
  report.finish();
}

}  // namespace diorama::cli

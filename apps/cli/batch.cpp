#include "batch.hpp"

#include <deque>

#include <fmt/core.h>

#include "batch_renderer.hpp"
#include "output_names.hpp"

namespace diorama::cli {
namespace {

namespace fs = std::filesystem;

using Items = std::span<const BatchItem>;
using WorkerJob = void (*)(const BatchContext&, Items, const Send&);
using OnEnded = std::function<void(const BatchItem& item, const Json& message)>;

/// What one worker left for others.
struct Leftovers {
  std::vector<Items> groups;
  bool needs_inputs = false;
};

Leftovers run_worker(WorkerJob job, const BatchContext& context, Items items,
                     const OnEnded& on_ended) {
  BatchWorker worker([&](const Send& send) { job(context, items, send); }, context.request.timeout);
  Leftovers left;
  std::set<size_t> under_way;
  size_t started = 0;
  while (const std::optional<Json> message = worker.receive()) {
    if (message->contains("fatal")) throw Error(message->at("fatal").get<std::string>());
    if (message->contains("started")) under_way.insert(started++);
    if (message->contains("needs_inputs")) {
      left.needs_inputs = true;
      under_way.erase(--started);
    }
    if (!message->contains("ended")) continue;
    const size_t position = message->at("ended");
    under_way.erase(position);
    on_ended(items[position], *message);
  }
  const std::string fault = worker.stop();
  if (started == 0 && !left.needs_inputs) throw Error("the worker did not start: " + fault);
  // Any of those under way may be to blame, so each gets a worker to itself.
  for (const size_t position : under_way) {
    if (items.size() == 1) on_ended(items[0], {{"result", failure_result(fault)}});
    if (items.size() > 1) left.groups.push_back(items.subspan(position, 1));
  }
  if (started < items.size()) left.groups.push_back(items.subspan(started));
  return left;
}

/// Runs workers until every item has ended, or until one needs the inputs. What is left stays in
/// `groups`.
void run_workers(WorkerJob job, const BatchContext& context, std::deque<Items>& groups,
                 const OnEnded& on_ended) {
  while (!groups.empty()) {
    const Items items = groups.front();
    groups.pop_front();
    if (items.empty()) continue;
    const Leftovers left = run_worker(job, context, items, on_ended);
    std::ranges::copy(left.groups, std::back_inserter(groups));
    if (left.needs_inputs) return;
  }
}

/// The flags, with the contents of the files that they name.
std::string with_file_contents(const BatchRequest& request) {
  const DrawFlags& draw = request.render.draw;
  std::string text = request.flags;
  for (const fs::path& file : {draw.environment_file, draw.camera.file}) {
    if (const auto print = Fingerprint::take(file, std::chrono::system_clock::time_point::max()))
      text += fmt::format("{:x}", print->contents);
  }
  return text;
}

class Batch {
 public:
  Batch(const BatchRequest& request, BatchPlan plan, Console& console)
      : request_(request), plan_(std::move(plan)), console_(console) {}

  void run(std::span<const fs::path> concluding,
           const std::function<void(std::span<const ModelResult>)>& conclude) {
    const fs::path path = report_path(request_, plan_);
    for (const fs::path& list : plan_.lists) inputs_.add(list, "the list");
    inputs_.add(request_.render.draw.camera.file, "the cameras");
    inputs_.check(path);
    const auto is_file = [](const fs::path& file) {
      std::error_code ignored;
      return fs::is_regular_file(file, ignored);
    };
    if ((is_file(path) && !looks_like_report(path)) || std::ranges::any_of(concluding, is_file))
      list_inputs();
    inputs_.check(path);
    for (const fs::path& file : concluding) inputs_.check(file);
    if (path.has_parent_path()) fs::create_directories(path.parent_path());
    BatchReport report(path, plan_.own.size() + plan_.faults.size(), console_);
    std::vector<ModelResult> results;
    for (const auto& [entry, fault] : plan_.faults) {
      report.add(entry, failure_result(fault));
      results.push_back({entry, {}, failure_result(fault)});
    }
    if (request_.overwrites) start_afresh();

    for (std::deque<Items> groups{plan_.own}; !groups.empty();) {
      ledger_.read(plan_.own);
      run_workers(render_models, context_, groups, [&](const BatchItem& item, const Json& message) {
        report.add(item.model, message.at("result"), message.value("was_finished", false));
        if (concluding.empty()) return;
        results.push_back({item.model.lexically_relative(plan_.root),
                           frame_path(item.outputs.color, 0), message.at("result")});
      });
      if (!groups.empty()) list_inputs();
    }
    std::ranges::sort(results, {}, &ModelResult::name);
    if (!concluding.empty()) conclude(results);
    report.finish();
  }

 private:
  /// It goes into the ledger, so that a run which is killed can be resumed without --overwrite.
  void start_afresh() {
    ledger_.read(plan_.own);
    const fs::file_time_type now = ledger_.now();
    for (const BatchItem& item : plan_.own) {
      if (const std::optional<LedgerEntry> entry = ledger_.find(item))
        ledger_.add(item, {.since = now, .source = entry->source});
    }
  }

  /// This may take reading the models of all shards, so it waits until a file is to be replaced.
  void list_inputs() {
    const DrawFlags& draw = request_.render.draw;
    const auto views = std::max<uint32_t>(draw.camera.listed.size(), draw.camera.spread.count);
    inputs_.add(draw.environment_file, "the environment");
    for (const BatchItem& item : plan_.all) {
      inputs_.add(item.model, "a model");
      add_references(inputs_, item.outputs, std::max(draw.animation.turntable, views));
    }
    ledger_.read(plan_.all);
    size_t done = 0;
    std::deque<Items> groups{plan_.all};
    run_workers(list_model_files, context_, groups, [&](const BatchItem&, const Json& message) {
      std::vector<fs::path> files;
      for (const Json& file : message.at("result").value("files", Json::array()))
        files.emplace_back(unpack_bytes(file));
      inputs_.add_models(files);
      console_.lasting_progress({"listing the files of models", ++done, plan_.all.size()});
    });
    context_.inputs = &inputs_;
  }

  const BatchRequest& request_;
  BatchPlan plan_;
  Console& console_;
  BatchLedger ledger_{request_, plan_};
  InputFiles inputs_;
  BatchContext context_{request_, with_file_contents(request_), ledger_};
};

}  // namespace

void run_batch(const BatchRequest& request, BatchPlan plan, Console& console,
               std::span<const fs::path> concluding,
               const std::function<void(std::span<const ModelResult>)>& conclude) {
  if (!plan.folder.empty()) fs::create_directories(plan.folder);
  Batch(request, std::move(plan), console).run(concluding, conclude);
}

}  // namespace diorama::cli

#include "session/jobs.hpp"

#include <algorithm>
#include <stdexcept>

#include "out_of_memory.hpp"

namespace diorama::editor {

void Jobs::start(std::string kind, std::string label, Work work, OnError on_error,
                 bool must_finish) {
  Job& job = jobs_.emplace_back();
  job.kind = std::move(kind);
  job.status.label = std::move(label);
  job.on_error = std::move(on_error);
  job.must_finish = must_finish;
  job.thread = std::jthread(&Jobs::run, this, std::ref(job), std::move(work));
}

void Jobs::run(Job& job, const Work& work) {
  try {
    job.sequel = work([&](const Progress& progress) {
      // It is no `Error`, so that nothing takes it for a fault to be survived.
      if (job.is_cancelled && !job.must_finish) throw std::runtime_error("cancelled");
      const std::scoped_lock lock(status_mutex_);
      job.status.stage = progress.stage;
      job.status.share = static_cast<float>(progress.done) /
                         static_cast<float>(std::max<size_t>(progress.total, 1));
    });
  } catch (...) {
    job.sequel = [error = std::current_exception()] { std::rethrow_exception(error); };
  }
  job.has_ended = true;
  wake_();
}

void Jobs::cancel(std::string_view kind) {
  for (Job& job : jobs_) {
    if (job.kind == kind) job.is_cancelled = true;
  }
}

void Jobs::stop() {
  for (Job& job : jobs_) job.is_cancelled = true;
  jobs_.clear();
}

bool Jobs::is_busy(std::string_view kind) const {
  return std::ranges::any_of(jobs_, [&](const Job& job) {
    return !job.is_cancelled && (kind.empty() || job.kind == kind);
  });
}

std::vector<Jobs::Status> Jobs::statuses() const {
  const std::scoped_lock lock(status_mutex_);
  std::vector<Status> all;
  for (const Job& job : jobs_) {
    if (!job.is_cancelled && !job.status.label.empty()) all.push_back(job.status);
  }
  return all;
}

bool Jobs::finish() {
  for (bool has_any = false;; has_any = true) {
    const auto found =
        std::ranges::find_if(jobs_, [](const Job& job) { return job.has_ended.load(); });
    if (found == jobs_.end()) return has_any;
    std::list<Job> ended;
    ended.splice(ended.end(), jobs_, found);
    const Job& job = ended.front();
    try {
      if (!job.is_cancelled && job.sequel) job.sequel();
    } catch (const std::exception& error) {
      job.on_error(cli::message_of(error));
    }
  }
}

}  // namespace diorama::editor

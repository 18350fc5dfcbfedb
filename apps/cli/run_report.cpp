#include "run_report.hpp"

#include <algorithm>
#include <cmath>

#include <fmt/core.h>

#include "camera_formats.hpp"

namespace diorama::cli {
namespace {

double median(std::vector<double> values) {
  std::ranges::sort(values);
  return (values[values.size() / 2] + values[(values.size() - 1) / 2]) / 2;
}

double to_microsecond(double milliseconds) { return std::round(milliseconds * 1000) / 1000; }

}  // namespace

RunReport::RunReport(const Stage& stage)
    : device_(stage.renderer.device().name),
      width_(stage.shot.width),
      height_(stage.shot.height),
      load_milliseconds_(stage.load_milliseconds),
      normalization_(stage.normalization) {}

void RunReport::add_frame(double milliseconds, FrameStats stats) {
  frames_.push_back({milliseconds, std::move(stats)});
}

std::span<const RunReport::Frame> RunReport::timed_frames() const {
  return std::span(frames_).subspan(frames_.size() > 1 ? 1 : 0);
}

double RunReport::median_frame_time() const {
  std::vector<double> times;
  for (const Frame& frame : timed_frames()) times.push_back(frame.milliseconds);
  return median(times);
}

std::vector<PassTime> RunReport::median_pass_times() const {
  std::vector<PassTime> passes = frames_.back().stats.passes;
  for (PassTime& pass : passes) {
    std::vector<double> times;
    for (const Frame& frame : timed_frames()) {
      const auto same = std::ranges::find_if(frame.stats.passes, [&](const PassTime& one) {
        return one.name == pass.name && one.queue == pass.queue;
      });
      if (same != frame.stats.passes.end()) times.push_back(same->milliseconds);
    }
    pass.milliseconds = median(times);
  }
  return passes;
}

std::string RunReport::json() const {
  const FrameStats& last = frames_.back().stats;
  Json passes = Json::array();
  for (const PassTime& pass : median_pass_times()) {
    passes.push_back(
        {{"name", pass.name}, {"ms", to_microsecond(pass.milliseconds)}, {"queue", pass.queue}});
  }
  double total = 0;
  for (const Frame& frame : timed_frames()) total += frame.milliseconds;
  Json json({{"device", device_},
             {"resolution", {width_, height_}},
             {"frames", timed_frames().size()},
             {"load_ms", to_microsecond(load_milliseconds_)},
             {"first_frame_ms", to_microsecond(frames_.front().milliseconds)},
             {"frame_ms", to_microsecond(median_frame_time())},
             {"mean_frame_ms", to_microsecond(total / static_cast<double>(timed_frames().size()))},
             {"samples", last.samples},
             {"denoiser", last.denoiser},
             {"objects", last.objects},
             {"objects_visible", last.objects_visible},
             {"clusters_drawn", last.clusters_drawn},
             {"triangles_drawn", last.triangles_drawn},
             {"splats", last.splats},
             {"draw_calls", last.draw_calls},
             {"indirect_draws", last.indirect_draws},
             {"device_memory_bytes", last.device_memory},
             {"resources_created", last.resources_created},
             {"recording_threads", last.recording_threads},
             {"passes", passes}});
  if (normalization_) json["normalization"] = describe(*normalization_);
  return to_text(json);
}

std::string RunReport::text() const {
  const FrameStats& last = frames_.back().stats;
  std::string text = fmt::format(
      "device       {}\nload         {:.1f} ms\nfirst frame  {:.1f} ms\n"
      "frame        {:.2f} ms, the median of {} at {}x{}\nobjects      {} visible of {}\n"
      "triangles    {}\ndraw calls   {}, for {} indirect draws\nmemory       {} MiB on the device\n"
      "passes\n",
      device_, load_milliseconds_, frames_.front().milliseconds, median_frame_time(),
      timed_frames().size(), width_, height_, last.objects_visible, last.objects,
      last.triangles_drawn, last.draw_calls, last.indirect_draws, last.device_memory >> 20);
  for (const PassTime& pass : median_pass_times()) {
    text += fmt::format("  {:<28}{:9.2f} ms\n", pass.name, pass.milliseconds);
  }
  return text;
}

}  // namespace diorama::cli

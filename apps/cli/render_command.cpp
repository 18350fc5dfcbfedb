#include <fmt/core.h>
#include <unistd.h>

#include "camera_flags.hpp"
#include "commands.hpp"
#include "frame_loop.hpp"
#include "picture_output.hpp"
#include "run_report.hpp"

namespace diorama::cli {

void run(RenderRequest request, Console& console) {
  if (request.outputs.color == "-" && isatty(STDOUT_FILENO) != 0) {
    throw Error("standard output is a terminal; redirect it");
  }
  for (const auto& file : files_of_frame(request.outputs, 0)) check_output_folder(file);
  check_output_folder(request.outputs.transforms);
  check_output_folder(request.outputs.coco);
  console.warn(read_camera_file(request.draw.camera));
  const Playback playback = playback_for(request);
  std::optional stage = set_stage(request.draw, playback, console);
  const uint32_t count = stage->director.timeline().frame_count();
  add_references(stage->inputs, request.outputs, count);
  for (const auto& file : files_of_run(request.outputs)) stage->inputs.check(file);
  stage->inputs.check(request.draw.stats_file);
  for (uint32_t frame = 0; frame < count; ++frame) {
    for (const auto& file : files_at_risk(request.outputs, frame)) stage->inputs.check(file);
  }
  PictureOutput output(request.outputs, playback, stage->director.timeline().frame_rate(),
                       stage->normalization, console);
  output.prepare(stage->shot);
  const ProgressCallback progress = count > 1 ? std::exchange(stage->shot.progress, {}) : nullptr;

  RunReport report(*stage);
  const auto go_to = [&](uint32_t frame) {
    if (progress) progress({"drawing frames", frame, count});
    stage->go_to(frame);
  };
  Stopwatch clock;
  draw_frames(stage->renderer, stage->scene, stage->shot, count, go_to,
              [&](uint32_t frame, Picture& picture, const View& view) {
                console.detail(fmt::format("drew {} triangles", picture.stats.triangles_drawn));
                if (!picture.stats.denoiser.empty())
                  console.detail("denoiser: " + picture.stats.denoiser);
                console.warn(picture.warnings);
                report.add_frame(clock.milliseconds(), picture.stats);
                output.add(frame, picture, stage->scene,
                           stage->director.camera_of(frame, view, picture.image));
                clock = {};
              });
  stage.reset();
  console.warn(output.finish());
  if (!request.draw.stats_file.empty()) console.write(request.draw.stats_file, report.json());
  console.detail("wrote " + request.outputs.color.string());
}

}  // namespace diorama::cli

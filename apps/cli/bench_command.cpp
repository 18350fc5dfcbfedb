#include <glm/gtc/quaternion.hpp>

#include "commands.hpp"
#include "run_report.hpp"

namespace diorama::cli {

// Each frame is waited for, so its time runs from the first line of host work to the pixels.
void run(const BenchRequest& request, Console& console) {
  Stage stage = set_stage(request.draw, console);
  const ProgressCallback progress = stage.shot.progress;
  const Stopwatch first_clock;
  const Picture first = stage.renderer.render(stage.scene, stage.shot);
  RunReport report(stage, first_clock.milliseconds(), first.stats);
  console.warn(first.warnings);

  stage.shot.time_step = 1 / 60.0;
  const glm::quat turn = glm::angleAxis(glm::radians(0.1F), glm::vec3(0, 1, 0));
  for (uint32_t frame = 0; frame < request.frames; ++frame) {
    if (progress) progress({"timing frames", frame, request.frames});
    stage.shot.view->orientation = turn * stage.shot.view->orientation;
    const Stopwatch clock;
    const Picture picture = stage.renderer.render(stage.scene, stage.shot);
    report.add_frame(clock.milliseconds(), picture.stats);
    console.warn(picture.warnings);
  }
  report.save(request.draw.stats_file);
  console.result(request.json ? report.json() : report.text());
}

}  // namespace diorama::cli

#include <glm/gtc/quaternion.hpp>

#include "camera_flags.hpp"
#include "commands.hpp"
#include "run_report.hpp"

namespace diorama::cli {

// Each frame is waited for, so its time runs from the first line of host work to the pixels.
void run(BenchRequest request, Console& console) {
  console.warn(read_camera_file(request.draw.camera));
  Stage stage = set_stage(request.draw, Playback::endless, console);
  const ProgressCallback progress = stage.shot.progress;
  RunReport report(stage);
  for (uint32_t frame = 0; frame <= request.frames; ++frame) {
    if (progress && frame > 0) progress({"timing frames", frame - 1, request.frames});
    const Stopwatch clock;
    stage.go_to(frame);
    const float turn = glm::radians(0.1F * static_cast<float>(frame));
    glm::quat& orientation = stage.shot.view->orientation;
    orientation = glm::angleAxis(turn, glm::vec3(0, 1, 0)) * orientation;
    if (frame > 0)
      stage.shot.view->position -= glm::dvec3(orientation * glm::vec3(0, 0, 1)) * request.travel;
    const Picture picture = stage.renderer.render(stage.scene, stage.shot);
    report.add_frame(clock.milliseconds(), picture.stats);
    console.warn(picture.warnings);
  }
  if (!request.draw.stats_file.empty()) console.write(request.draw.stats_file, report.json());
  console.result(request.json ? report.json() : report.text());
}

}  // namespace diorama::cli

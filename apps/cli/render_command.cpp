#include <fmt/core.h>
#include <unistd.h>

#include "commands.hpp"
#include "run_report.hpp"

namespace diorama::cli {
namespace {

/// The scene and the device are gone again before encoding takes its memory.
Image draw(const RenderRequest& request, Console& console) {
  Stage stage = set_stage(request.draw, console);
  if (image_file_type(request.output) == ImageFileType::exr)
    stage.shot.format = PixelFormat::rgba32f;

  const Stopwatch clock;
  Picture picture = stage.renderer.render(stage.scene, stage.shot);
  console.detail(fmt::format("drew {} triangles", picture.stats.triangles_drawn));
  if (picture.stats.objects == 0) picture.warnings.emplace_back("the scene has nothing to draw");
  console.warn(picture.warnings);
  RunReport(stage, clock.milliseconds(), picture.stats).save(request.draw.stats_file);
  return picture.image;
}

}  // namespace

void run(const RenderRequest& request, Console& console) {
  if (request.output == "-" && isatty(STDOUT_FILENO) != 0) {
    throw Error("standard output is a terminal; redirect it");
  }
  check_output_folder(request.output);
  const Image image = draw(request, console);
  if (request.output == "-") {
    const Bytes png = encode_image(image, ImageFileType::png);
    console.result({reinterpret_cast<const char*>(png.data()), png.size()});
  } else {
    write_image(image, request.output);
  }
  console.detail("wrote " + request.output.string());
}

}  // namespace diorama::cli

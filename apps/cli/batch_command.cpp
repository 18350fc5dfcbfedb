#include "batch.hpp"
#include "camera_flags.hpp"
#include "commands.hpp"
#include "gallery.hpp"
#include "output_names.hpp"

namespace diorama::cli {

void run(BatchRequest request, Console& console) {
  console.warn(read_camera_file(request.render.draw.camera));
  playback_for(request.render);
  const std::filesystem::path& gallery = request.gallery;
  BatchPlan plan = plan_batch(request);
  if (gallery.has_parent_path()) create_directories(gallery.parent_path());
  run_batch(request, std::move(plan), console, {&gallery, gallery.empty() ? 0U : 1U},
            [&](std::span<const ModelResult> results) {
              console.write(gallery, gallery_html(results, gallery.parent_path()));
            });
}

}  // namespace diorama::cli

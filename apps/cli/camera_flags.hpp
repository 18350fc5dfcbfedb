#pragma once

#include <functional>

#include "request.hpp"

namespace diorama::cli {

/// Measures what is to be shown. That takes time, so it is done only if the flags need it.
struct Subject {
  std::function<Box()> bounds;
  std::function<View(const Framing&)> frame;
};

/// Starts from the file's camera or the framed scene, and changes what the flags name.
View choose_view(const Scene& scene, const CameraFlags& flags, const Subject& subject);

/// Those of --views.
std::vector<View> choose_views(const CameraFlags& flags, const Sphere& subject,
                               double aspect_ratio);

/// Fills in `listed`, and returns the file's warnings.
std::vector<std::string> read_camera_file(CameraFlags& flags);

}  // namespace diorama::cli

#pragma once

#include "request.hpp"

namespace diorama::cli {

/// Starts from the file's camera or the framed scene, and changes what the flags name.
View choose_view(const Scene& scene, const CameraFlags& flags, double aspect_ratio);

}  // namespace diorama::cli

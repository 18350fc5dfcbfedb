#pragma once

#include "diorama/renderer.hpp"

namespace diorama::cli {

/// A picture that both back ends should draw alike.
struct CheckCase {
  std::string name;
  std::shared_ptr<const Scene> scene;
  Shot shot;
  double most_rms = 0.0;  ///< In 8-bit levels.
};

/// Together they use every effect and every geometry path.
std::vector<CheckCase> check_cases();

}  // namespace diorama::cli

#pragma once

#include "diorama/progress.hpp"
#include "environment/sources.hpp"

namespace diorama::render {

/// An environment, convolved for shading as lighting_data.h lays out.
struct Prefiltered {
  std::vector<CubeMap> reflection;  ///< By level: the average radiance under a GGX lobe.
  CubeMap irradiance;               ///< Over π, so it is what a white matte surface shows.
  EnvironmentSources sources;       ///< Their part of both maps is in alpha.
};

/// `environment` is equirectangular, `rgba32f`, finite and not negative. Follows Karis, "Real
/// Shading in Unreal Engine 4", with Křivánek and Colbert's filtered importance sampling.
Prefiltered prefilter(const Image& environment, const ProgressCallback& progress);

}  // namespace diorama::render

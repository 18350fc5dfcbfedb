#pragma once

#include <glm/gtc/type_precision.hpp>

#include "diorama/data_set.hpp"
#include "json.hpp"

// Cameras as the files of other programs have them.

namespace diorama::cli {

/// One frame of a run.
struct FrameCamera : SizedView {
  std::filesystem::path picture;
  std::filesystem::path depth_png;  ///< May be empty.
};

struct SurfacePoint {
  glm::dvec3 position{0.0};
  glm::u8vec3 color{0};
};

Json describe(const Normalization& normalization);

/// OpenCV's matrices, as `read_cameras` reads them.
Json camera_json(const CameraList::Entry& camera);

/// NeRF's transforms.json, with the pictures' names relative to `folder`. These two need
/// perspective cameras.
Json transforms_json(std::span<const FrameCamera> frames, const std::filesystem::path& folder);

inline constexpr std::array colmap_file_names{"cameras.txt", "images.txt", "points3D.txt"};

/// The contents of each of those.
std::array<std::string, 3> colmap_texts(std::span<const FrameCamera> frames,
                                        std::span<const SurfacePoint> points,
                                        const std::filesystem::path& folder);

/// `file` as seen from `folder`.
std::string relative_name(const std::filesystem::path& file, const std::filesystem::path& folder);

}  // namespace diorama::cli

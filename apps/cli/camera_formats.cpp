#include "camera_formats.hpp"

#include <cmath>
#include <map>

#include <fmt/core.h>
#include <glm/gtc/quaternion.hpp>

namespace diorama::cli {
namespace {

template <glm::length_t Size>
Json matrix_rows(const glm::mat<Size, Size, double>& matrix) {
  Json rows;
  for (glm::length_t cell = 0; cell < Size * Size; ++cell)
    rows[cell / Size].push_back(matrix[cell % Size][cell / Size]);
  return rows;
}

/// fx, fy, cx and cy. NeRF and COLMAP count from the picture's corner, not its first pixel's
/// centre.
glm::dvec4 pinhole_of(const SizedView& camera) {
  const glm::dmat3 k = calibrate(camera.view, camera.resolution).intrinsics;
  return {k[0].x, k[1].y, k[2].x + 0.5, k[2].y + 0.5};
}

Json nerf_intrinsics(const SizedView& camera) {
  const glm::dvec4 pinhole = pinhole_of(camera);
  return {{"camera_angle_x", 2 * std::atan(camera.resolution.x / (2 * pinhole.x))},
          {"camera_angle_y", 2 * std::atan(camera.resolution.y / (2 * pinhole.y))},
          {"fl_x", pinhole.x},
          {"fl_y", pinhole.y},
          {"cx", pinhole.z},
          {"cy", pinhole.w},
          {"w", camera.resolution.x},
          {"h", camera.resolution.y}};
}

}  // namespace

Json describe(const Normalization& normalization) {
  const glm::dvec3& way = normalization.translation;
  return {{"scale", normalization.scale}, {"translation", {way.x, way.y, way.z}}};
}

Json camera_json(const CameraList::Entry& camera) {
  const Camera& lens = camera.view.camera;
  const Calibration calibration = calibrate(camera.view, camera.resolution);
  Json json{
      {"width", camera.resolution.x},
      {"height", camera.resolution.y},
      {"projection", lens.projection == Projection::perspective ? "perspective" : "orthographic"},
      {"intrinsics", matrix_rows(calibration.intrinsics)},
      {"camera_from_world", matrix_rows(calibration.camera_from_world)},
      {"world_from_camera", matrix_rows(calibration.world_from_camera)}};
  if (lens.near != 0) json["near"] = lens.near;
  if (std::isfinite(lens.far)) json["far"] = lens.far;
  if (camera.light_turn != 0) json["light_turn"] = camera.light_turn;
  return json;
}

Json transforms_json(std::span<const FrameCamera> frames, const std::filesystem::path& folder) {
  const Json shared = nerf_intrinsics(frames.front());
  const bool are_alike = std::ranges::all_of(
      frames, [&](const FrameCamera& frame) { return nerf_intrinsics(frame) == shared; });
  Json json{{"camera_model", "PINHOLE"}};
  if (are_alike) json.update(shared);
  for (const FrameCamera& frame : frames) {
    Json one{{"file_path", relative_name(frame.picture, folder)}};
    if (!frame.depth_png.empty()) one["depth_file_path"] = relative_name(frame.depth_png, folder);
    if (!are_alike) one.update(nerf_intrinsics(frame));
    glm::dmat4 pose = calibrate(frame.view, frame.resolution).world_from_camera;
    for (const int axis : {1, 2}) pose[axis] = 0.0 - pose[axis];
    one["transform_matrix"] = matrix_rows(pose);
    json["frames"].push_back(std::move(one));
  }
  return json;
}

std::array<std::string, 3> colmap_texts(std::span<const FrameCamera> frames,
                                        std::span<const SurfacePoint> points,
                                        const std::filesystem::path& folder) {
  std::string cameras = "# CAMERA_ID, MODEL, WIDTH, HEIGHT, fx, fy, cx, cy\n";
  std::string images =
      "# IMAGE_ID, QW, QX, QY, QZ, TX, TY, TZ, CAMERA_ID, NAME; then no 2D points\n";
  std::map<std::string, size_t> lenses;
  for (size_t i = 0; i < frames.size(); ++i) {
    const FrameCamera& frame = frames[i];
    const glm::dvec4 pinhole = pinhole_of(frame);
    const auto [lens, is_new] = lenses.try_emplace(
        fmt::format("PINHOLE {} {} {} {} {} {}", frame.resolution.x, frame.resolution.y, pinhole.x,
                    pinhole.y, pinhole.z, pinhole.w),
        lenses.size() + 1);
    if (is_new) cameras += fmt::format("{} {}\n", lens->second, lens->first);
    const glm::dmat4 pose = calibrate(frame.view, frame.resolution).camera_from_world;
    const glm::dquat turn = glm::quat_cast(pose);
    images += fmt::format("{} {} {} {} {} {} {} {} {} {}\n\n", i + 1, turn.w, turn.x, turn.y,
                          turn.z, pose[3].x, pose[3].y, pose[3].z, lens->second,
                          relative_name(frame.picture, folder));
  }
  std::string cloud = "# POINT3D_ID, X, Y, Z, R, G, B, ERROR; then no track\n";
  for (size_t i = 0; i < points.size(); ++i) {
    const auto& [place, color] = points[i];
    cloud += fmt::format("{} {:.10g} {:.10g} {:.10g} {} {} {} 0\n", i + 1, place.x, place.y,
                         place.z, color.r, color.g, color.b);
  }
  return {cameras, images, cloud};
}

std::string relative_name(const std::filesystem::path& file, const std::filesystem::path& folder) {
  return absolute(file).lexically_normal().lexically_relative(
      absolute(folder / ".").lexically_normal());
}

}  // namespace diorama::cli

#include <cmath>

#include <glm/matrix.hpp>

#include "base/bytes.hpp"
#include "base/file.hpp"
#include "base/warnings.hpp"
#include "diorama/data_set.hpp"
#include "formats/cameras/fields.hpp"

namespace diorama {
namespace cameras {
namespace {

using Entry = CameraList::Entry;

/// `field` gets the blame for the pose.
View checked_view(const char* field, const glm::dmat3& intrinsics, const glm::dmat4& pose,
                  glm::uvec2 size, Projection projection) {
  Fields::blaming("intrinsics", [&] { calibrated_view(intrinsics, glm::dmat4(1), size); });
  View view;
  Fields::blaming(field, [&] { view = calibrated_view(intrinsics, pose, size, projection); });
  return view;
}

Entry read_opencv_camera(const Fields& fields, Warnings& warnings) {
  const glm::uvec2 size(fields.side("width"), fields.side("height"));
  const std::string kind = fields.text("projection").value_or("perspective");
  if (kind != "perspective" && kind != "orthographic")
    Fields::refuse("projection", R"(must be "perspective" or "orthographic")");
  const char* const field = fields.has("world_from_camera") || !fields.has("camera_from_world")
                                ? "world_from_camera"
                                : "camera_from_world";
  const glm::dmat4 given = fields.pose(field);
  const bool is_inverse = !fields.has("world_from_camera");
  Entry entry{
      {checked_view(field, fields.matrix3("intrinsics"), is_inverse ? glm::inverse(given) : given,
                    size,
                    kind == "perspective" ? Projection::perspective : Projection::orthographic),
       size},
      fields.number("light_turn").value_or(0)};
  if (!is_inverse && fields.has("camera_from_world")) {
    const glm::dmat4 excess = fields.pose("camera_from_world") * given - glm::dmat4(1);
    const double slip = glm::length(excess[3]) / (1 + glm::length(given[3]));
    if (!(glm::length(excess[0]) + glm::length(excess[1]) + glm::length(excess[2]) + slip < 0.01))
      Fields::refuse("camera_from_world", "is not the inverse of 'world_from_camera'");
  }
  Camera& camera = entry.view.camera;
  camera.near = static_cast<float>(fields.number("near").value_or(camera.near));
  camera.far = static_cast<float>(fields.number("far").value_or(camera.far));
  if (!(camera.far > std::max(camera.near, 0.0F)))
    Fields::refuse("far", "must exceed 'near' and 0");
  if (fields.is_nonzero("distortion")) warnings.add("lens distortion is left out");
  return entry;
}

/// From a length in pixels, or else an angle of view.
std::optional<double> focal_length(const Fields& fields, const char* length, const char* angle,
                                   uint32_t pixels) {
  if (fields.prefers(length, angle)) {
    if (!(fields.number(length) > 0)) Fields::refuse(length, "must be above 0");
    return fields.number(length);
  }
  const std::optional<double> radians = fields.number(angle);
  if (!radians) return std::nullopt;
  if (!(*radians > 0 && *radians < std::numbers::pi))
    Fields::refuse(angle, "must lie between 0 and pi, in radians");
  return pixels / (2 * std::tan(*radians / 2));
}

/// NeRF's cameras look down -Z with +Y up, and count pixels from the picture's corner.
Entry read_nerf_frame(const Fields& fields, glm::uvec2 usual_size, Warnings& warnings) {
  const std::string model = fields.text("camera_model").value_or("PINHOLE");
  if (!model.ends_with("PINHOLE") && !model.ends_with("RADIAL") && !model.ends_with("OPENCV"))
    Fields::refuse("camera_model", "must be that of a pinhole camera, such as PINHOLE or OPENCV");
  if (fields.is_nonzero("is_fisheye")) Fields::refuse("is_fisheye", "cannot be drawn");
  for (const char* term : {"k1", "k2", "k3", "k4", "p1", "p2"}) {
    if (fields.is_nonzero(term)) warnings.add("lens distortion is left out");
  }
  const bool has_size = fields.has("w") || fields.has("h");
  const glm::uvec2 size = has_size ? glm::uvec2(fields.side("w"), fields.side("h")) : usual_size;
  const std::optional<double> across = focal_length(fields, "fl_x", "camera_angle_x", size.x);
  const std::optional<double> down = focal_length(fields, "fl_y", "camera_angle_y", size.y);
  if (!across && !down) Fields::refuse("camera_angle_x", "is missing, and so is 'fl_x'");
  const glm::dvec2 focal(across ? *across : *down, down ? *down : *across);
  const glm::dmat3 intrinsics(focal.x, 0, 0, 0, focal.y, 0,
                              fields.number("cx").value_or(size.x / 2.0) - 0.5,
                              fields.number("cy").value_or(size.y / 2.0) - 0.5, 1);
  glm::dmat4 pose = fields.pose("transform_matrix");
  pose[1] *= -1;
  pose[2] *= -1;
  return {{checked_view("transform_matrix", intrinsics, pose, size, {}), size}};
}

/// The same field of view, as if its picture were resized.
void resize(SizedView& sized, glm::uvec2 resolution) {
  const glm::dvec2 growth = glm::dvec2(resolution) / glm::dvec2(sized.resolution);
  sized.view.pixel_aspect_ratio *= growth.y / growth.x;
  sized.resolution = resolution;
}

std::vector<Entry> read_entries(const Json& file, std::optional<glm::uvec2> resolution,
                                Warnings& warnings) {
  const bool is_nerf = file.is_object() && file.contains("frames");
  const Json list = is_nerf ? file["frames"] : file.is_array() ? file : Json::array({file});
  if (!list.is_array()) fail("'frames' must be a list");
  if (list.empty()) fail("holds no camera");
  std::vector<Entry> entries(list.size());
  for (size_t i = 0; i < list.size(); ++i) {
    entries[i] = with_context(fmt::format("entry {}", i), [&] {
      const Fields fields(list[i], is_nerf ? &file : nullptr);
      return is_nerf ? read_nerf_frame(fields, resolution.value_or(glm::uvec2(1280, 720)), warnings)
                     : read_opencv_camera(fields, warnings);
    });
    if (resolution) resize(entries[i], *resolution);
  }
  return entries;
}

}  // namespace
}  // namespace cameras

CameraList read_cameras(const std::filesystem::path& path, std::optional<glm::uvec2> resolution) {
  const std::string text = decode_text(as_text(read_file(path)));
  Warnings warnings;
  CameraList list{with_context(path.string(), [&] {
    return cameras::read_entries(cameras::parse(text), resolution, warnings);
  })};
  for (const std::string& warning : warnings.take())
    list.warnings.push_back(fmt::format("{}: {}", path.string(), warning));
  return list;
}

}  // namespace diorama

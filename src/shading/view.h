// From pixels and depths to the world. Define first: the `ViewData view`.
#ifndef DIORAMA_SHADING_VIEW_H
#define DIORAMA_SHADING_VIEW_H

#include "shading/frame_data.h"
#include "shading/math.h"

// The direction in which a point of the picture looks, at any length.
Vec3 ray_through(Vec2 pixel) { return view.ray_from_pixel * Vec3(pixel, 1.0); }

// One over the distance along the view at which a depth lies.
Float inverse_distance(Float depth) {
  return (view.nearness.x * depth + view.nearness.y) / (view.nearness.z * depth + view.nearness.w);
}

Float distance_at(Float depth) {
  return (view.nearness.z * depth + view.nearness.w) / (view.nearness.x * depth + view.nearness.y);
}

Vec3 point_at(Vec2 pixel, Float distance) {
  return view.start_from_pixel * Vec3(pixel, 1.0) + ray_through(pixel) * distance;
}

Float pixel_width(Float distance) { return view.pixel_size.x + view.pixel_size.y * distance; }

// Where a pixel's ray meets a level plane from above. `height` is measured from the camera.
Float distance_to_level(Vec2 pixel, float height) {
  const Float drop = height - point_at(pixel, 0.0).y;
  const Float slope = ray_through(pixel).y;
  return select(drop <= 0.0 && slope < 0.0, min(drop / slope, endless), endless);
}

#endif

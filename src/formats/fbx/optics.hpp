#pragma once

#include "formats/fbx/models.hpp"

namespace diorama::fbx {

/// The object with the properties of a model's "Camera" or "Light", or null. In version 6 that is
/// the model itself.
const Object* find_attribute(const Object& model, std::string_view subclass);

Light light_of(const Object& attribute, const Moment& moment);

Camera camera_of(const Object& attribute, const Moment& moment, const Document& document);

/// The size of the file's unit of length.
double metres_per_unit(const Document& document);

/// How a model's camera or light is turned within it, to look down -Z.
class Aim {
 public:
  /// `target` is the model that it must look at, or null. `up` is in the file's space.
  Aim(const Model& model, const Model* target, const glm::dvec3& up)
      : model_(model), target_(target), up_(up) {}

  glm::quat at(const Moment& moment) const;

  /// The models whose motion changes it.
  std::vector<const Model*> sources() const;

 private:
  const Model& model_;
  const Model* target_;
  glm::dvec3 up_;
};

}  // namespace diorama::fbx

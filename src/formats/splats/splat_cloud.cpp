#include "formats/splats/splat_cloud.hpp"

#include "formats/limits.hpp"

namespace diorama {
namespace {

template <class T>
std::span<T> allocate(SharedArray<T>& array, size_t count, Budget& budget) {
  budget.allocate(count * sizeof(T));
  std::span<T> elements;
  array = SharedArray<T>::build(count, [&](std::span<T> out) { elements = out; });
  return elements;
}

}  // namespace

glm::vec4 from_smallest_three(const glm::vec3& three, int largest) {
  glm::vec4 four(std::sqrt(std::max(1 - glm::dot(three, three), 0.0F)));
  for (int i = 0; i < 3; ++i) four[i < largest ? i : i + 1] = three[i];
  return four;
}

SplatCloud::SplatCloud(size_t count, size_t harmonics, LoadContext& context) : context_(context) {
  if (count == 0) fail("has no splats");
  check_vertex_count(count);
  Splats& splats = primitive_.splats;
  positions_ = allocate(primitive_.positions, count, context.budget);
  scales_ = allocate(splats.scales, count, context.budget);
  rotations_ = allocate(splats.rotations, count, context.budget);
  colors_ = allocate(splats.colors, count, context.budget);
  for (const size_t whole : {3, 8, 15}) {
    if (harmonics >= whole) splats.harmonics.resize(whole);
  }
  for (auto& array : splats.harmonics) harmonics_.push_back(allocate(array, count, context.budget));
  if (harmonics_.size() < harmonics)
    context.warnings.add("using the first {} of its {} spherical harmonics", harmonics_.size(),
                         harmonics);
}

void SplatCloud::set(size_t index, const Splat& splat) {
  const float turn = glm::length(splat.rotation);
  const bool is_sound = std::isfinite(glm::length(splat.position) + glm::length(splat.scale) +
                                      turn + glm::length(splat.color));
  if (!is_sound) ++damaged_;
  positions_[index] = std::isfinite(glm::length(splat.position)) ? splat.position : glm::vec3(0);
  scales_[index] = is_sound ? glm::abs(splat.scale) : glm::vec3(0);
  rotations_[index] = std::isnormal(turn) ? splat.rotation / turn : Splat().rotation;
  colors_[index] = is_sound ? splat.color : glm::vec4(0);
}

void SplatCloud::set_harmonic(size_t index, size_t harmonic, const glm::vec3& value) {
  harmonics_[harmonic][index] = std::isfinite(value.x + value.y + value.z) ? value : glm::vec3(0);
}

Scene SplatCloud::make_scene(std::string format, const Transform& place, bool is_antialiased) {
  if (damaged_ > 0)
    context_.warnings.add("{} splats hold NaN or infinity; hiding them", damaged_.load());
  primitive_.splats.is_antialiased = is_antialiased;
  Scene scene;
  scene.source.format = std::move(format);
  scene.nodes.add({.mesh = scene.meshes.add({.primitives = {primitive_}})}, place);
  return scene;
}

}  // namespace diorama

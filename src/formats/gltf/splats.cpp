#include "formats/gltf/splats.hpp"

#include "base/parallel.hpp"
#include "formats/splats/splat_cloud.hpp"
#include "formats/text.hpp"

namespace diorama::gltf {
namespace {

void resolve_indices(Primitive& primitive, Budget& budget) {
  const SharedArray<uint32_t> indices = std::exchange(primitive.indices, {});
  for_each_attribute(primitive, [&]<class T>(SharedArray<T>& array) {
    if (array.empty() || indices.empty()) return;
    budget.allocate(indices.size() * sizeof(T));
    array = build_in_parallel<T>(indices.size(), [&](size_t i) { return array[indices[i]]; });
  });
}

}  // namespace

std::string splat_attribute(std::string_view name) {
  return fmt::format("{}:{}", splat_extension, name);
}

std::string harmonic_attribute(size_t number) {
  const auto degree = static_cast<size_t>(std::sqrt(number));
  return splat_attribute(fmt::format("SH_DEGREE_{}_COEF_{}", degree, number - degree * degree));
}

void read_splats(const Document& document, const Json& json, Accessors& accessors,
                 Primitive& primitive) {
  const Json extension = json.extension(splat_extension);
  if (!extension || primitive.topology != Topology::points) return;
  const size_t count = primitive.positions.size();
  const Json attributes = json["attributes"];
  const auto read = [&]<class T>(const std::string& name, SharedArray<T>& array) {
    array = accessors.read<T>(attributes[name]);
    return array.size() == count;
  };
  Splats splats;
  SharedArray<float> opacities;
  SharedArray<glm::vec3> constants;
  const std::string_view kernel = extension["kernel"].text();
  if ((!kernel.empty() && kernel != "ellipse") || !read(splat_attribute("SCALE"), splats.scales) ||
      !read(splat_attribute("ROTATION"), splats.rotations) ||
      !read(splat_attribute("OPACITY"), opacities) || !read(harmonic_attribute(0), constants)) {
    document.warn(
        "{} has splats of an unknown kind, or lacks an attribute of theirs; drawing points",
        json.name());
    return;
  }
  const std::string_view space = extension["colorSpace"].text();
  splats.is_linear = space == "lin_rec709_display";
  if (!splats.is_linear && !space.empty() && space != "srgb_rec709_display")
    document.warn("{} has the unknown colour space {}; using sRGB", json.name(), quote(space));

  Budget& budget = document.context.budget;
  budget.allocate(count * sizeof(glm::vec4));
  splats.colors = build_in_parallel<glm::vec4>(count, [&](size_t i) {
    return glm::vec4(0.5F + constant_harmonic * constants[i], opacities[i]);
  });
  std::vector<SharedArray<glm::vec3>> found;
  for (SharedArray<glm::vec3> next;
       found.size() < 15 && read(harmonic_attribute(found.size() + 1), next);) {
    found.push_back(next);
    if (found.size() == 3 || found.size() == 8 || found.size() == 15) splats.harmonics = found;
  }
  if (found.size() > splats.harmonics.size())
    document.warn("{} lacks part of a degree of its harmonics; ignoring that degree", json.name());
  if (primitive.can_deform())
    document.warn("{} has splats, which cannot be skinned or morphed", json.name());
  primitive = {.topology = Topology::points,
               .positions = primitive.positions,
               .indices = primitive.indices,
               .material = primitive.material,
               .metadata = primitive.metadata,
               .splats = std::move(splats)};
  resolve_indices(primitive, budget);
}

}  // namespace diorama::gltf

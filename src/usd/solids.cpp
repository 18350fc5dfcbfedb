#include "usd/solids.hpp"

#include "formats/classic/revolve.hpp"

namespace diorama::usd {
namespace {

constexpr uint32_t sides = 64;

class Solid {
 public:
  Solid(const pxr::UsdPrim& prim, const Import& import) : prim_(prim), import_(import) {}

  std::optional<Primitive> make() {
    const std::string_view type = prim_.GetTypeName().GetString();
    const float radius = size("radius");
    const float height = size("height");
    // The second versions of the cylinder and the capsule may taper.
    const glm::vec2 radii = type.ends_with("_1")
                                ? glm::vec2(size("radiusBottom"), size("radiusTop"))
                                : glm::vec2(radius);
    if (type == "Cube") {
      for (int side = 0; side < 6; ++side)
        add_rectangle(side % 3, side < 3 ? 1 : -1, glm::vec3(size("size")));
    } else if (type == "Plane") {
      glm::vec3 extent(size("width"), size("length"), 0);
      std::swap(extent.z, extent[axis()]);
      add_rectangle(axis(), 1, extent);
    } else if (type == "Sphere") {
      turn(sphere_profile(radius, sides / 2), 0);
    } else if (type == "Cone") {
      turn(cone_profile({radius, 0}, height, {true, false}), height);
    } else if (type.starts_with("Cylinder")) {
      turn(cone_profile(radii, height, {true, true}), height);
    } else if (type.starts_with("Capsule")) {
      turn(capsule_profile(radii, height), height);
    } else {
      return std::nullopt;
    }
    return make_primitive(pools_, corners_, Topology::triangles);
  }

 private:
  float size(const char* name) const {
    return std::abs(finite(import_.get<float>(prim_.GetAttribute(pxr::TfToken(name)))));
  }

  int axis() const {
    const auto name = import_.get<pxr::TfToken>(prim_.GetAttribute(pxr::TfToken("axis")));
    if (name == "X") return 0;
    return name == "Y" ? 1 : 2;
  }

  static std::vector<ProfilePoint> capsule_profile(const glm::vec2& radii, float height) {
    std::vector<ProfilePoint> profile = sphere_profile(radii.x, sides / 2);
    const std::vector<ProfilePoint> top = sphere_profile(radii.y, sides / 2);
    profile.resize(sides / 4 + 1);
    for (ProfilePoint point : std::span(top).subspan(sides / 4)) {
      point.height += height;
      profile.push_back(point);
    }
    return profile;
  }

  void turn(const std::vector<ProfilePoint>& profile, float height) {
    glm::vec3 direction(0);
    direction[axis()] = 1;
    revolve(profile, direction * (-height / 2), direction, sides, pools_, corners_, import_.budget);
  }

  /// The face of a centred box that lies towards `sign` on `axis`.
  void add_rectangle(int axis, float sign, const glm::vec3& extent) {
    for (const glm::vec2 uv : {glm::vec2(0, 0), {1, 0}, {1, 1}, {0, 0}, {1, 1}, {0, 1}}) {
      glm::vec3 corner;
      corner[axis] = sign / 2;
      corner[(axis + 1) % 3] = sign * (uv.x - 0.5F);
      corner[(axis + 2) % 3] = uv.y - 0.5F;
      const auto number = static_cast<uint32_t>(corners_.size());
      corners_.push_back({number, number});
      pools_.positions.push_back(corner * extent);
      pools_.uvs.push_back(uv);
    }
  }

  const pxr::UsdPrim& prim_;
  const Import& import_;
  VertexPools pools_;
  BulkVector<Corner> corners_;
};

}  // namespace

std::optional<Primitive> make_solid(const pxr::UsdPrim& prim, const Import& import) {
  return Solid(prim, import).make();
}

}  // namespace diorama::usd

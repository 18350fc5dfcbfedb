#include "formats/classic/back_to_back.hpp"

#include <atomic>
#include <map>
#include <set>

#include <absl/container/flat_hash_set.h>

#include "base/bytes.hpp"
#include "base/parallel.hpp"

// A triangle has a twin if, at each of its corners, some triangle faces the opposite way. That
// holds however the two polygons were cut.

namespace diorama {
namespace {

uint64_t mix_bits(uint64_t bits) {
  bits = (bits ^ bits >> 31) * 0x9E3779B97F4A7C15;
  return bits ^ bits >> 29;
}

/// A hash of each corner's place and of its triangle's direction. That of the opposite direction
/// differs in the lowest bit alone. Nothing if the triangle has no area.
std::optional<std::array<uint64_t, 3>> corner_keys(const Primitive& primitive, size_t triangle) {
  std::array<glm::vec3, 3> corners;
  for (size_t i = 0; i < 3; ++i) {
    const size_t index = 3 * triangle + i;
    corners[i] = primitive.positions[primitive.indices.empty() ? index : primitive.indices[index]];
  }
  const glm::vec3 area = glm::cross(corners[1] - corners[0], corners[2] - corners[0]);
  const float length = glm::length(area);
  if (!std::isnormal(length)) return std::nullopt;
  const glm::ivec3 steps(area * (23.7F / length));  // No common direction lies on a step's edge.
  const int direction = steps.x + 64 * steps.y + 4096 * steps.z;
  std::array<uint64_t, 3> keys{};
  for (size_t i = 0; i < 3; ++i) {
    const glm::uvec3 bits = glm::floatBitsToUint(corners[i] + 0.0F);
    const uint64_t place = mix_bits(uint64_t{bits.x} << 32 | bits.y);
    const uint64_t hash = mix_bits(place + (uint64_t{bits.z} << 32 | std::abs(direction)));
    keys[i] = hash << 1 | (direction > 0 ? 1 : 0);
  }
  return keys;
}

/// A bit for each key, which others may share.
class KeyFilter {
 public:
  explicit KeyFilter(size_t triangles) : words_(std::bit_ceil(triangles / 2 + 1)) {}

  void add(uint64_t key) {
    std::atomic_ref(words_[word_of(key)]).fetch_or(bit_of(key), std::memory_order_relaxed);
  }
  bool may_have(uint64_t key) const { return (words_[word_of(key)] & bit_of(key)) != 0; }

 private:
  size_t word_of(uint64_t key) const { return key >> 6 & (words_.size() - 1); }
  static uint64_t bit_of(uint64_t key) { return uint64_t{1} << (key & 63); }

  std::vector<uint64_t> words_;
};

/// For each primitive, whether each triangle has a twin.
std::vector<std::vector<uint8_t>> find_twins(std::span<const Primitive* const> primitives) {
  constexpr size_t chunk = 1 << 14;
  const auto for_each_triangle = [&](const auto& visit) {
    parallel_for(primitives.size(), [&](size_t i) {
      parallel_chunks(primitives[i]->triangle_count(), chunk, [&](size_t begin, size_t end) {
        for (size_t triangle = begin; triangle < end; ++triangle) {
          if (const auto keys = corner_keys(*primitives[i], triangle)) visit(i, triangle, *keys);
        }
      });
    });
  };
  size_t total = 0;
  std::vector<std::vector<uint8_t>> twins;
  for (const Primitive* one : primitives) total += twins.emplace_back(one->triangle_count()).size();
  KeyFilter filter(total);
  for_each_triangle([&](size_t /*primitive*/, size_t /*triangle*/, const auto& keys) {
    for (const uint64_t key : keys) filter.add(key);
  });
  for_each_triangle([&](size_t primitive, size_t triangle, const auto& keys) {
    twins[primitive][triangle] =
        std::ranges::all_of(keys, [&](uint64_t key) { return filter.may_have(key ^ 1); });
  });
  // Few pass the filter by chance, so an exact set of those that did is small.
  absl::flat_hash_set<uint64_t> known;
  const auto for_each_candidate = [&](const auto& visit) {
    for (size_t i = 0; i < primitives.size(); ++i) {
      for (size_t triangle = 0; triangle < twins[i].size(); ++triangle) {
        const auto keys =
            twins[i][triangle] != 0 ? corner_keys(*primitives[i], triangle) : std::nullopt;
        if (keys) visit(twins[i][triangle], *keys);
      }
    }
  };
  for_each_candidate(
      [&](uint8_t /*twin*/, const auto& keys) { known.insert(keys.begin(), keys.end()); });
  for_each_candidate([&](uint8_t& twin, const auto& keys) {
    twin = std::ranges::all_of(keys, [&](uint64_t key) { return known.contains(key ^ 1); });
  });
  return twins;
}

/// The meshes that share a space, by the first node of each.
std::vector<std::vector<MeshId>> group_by_place(const Scene& scene) {
  std::map<std::string, size_t> numbers;
  std::vector<std::vector<MeshId>> groups;
  std::set<MeshId> seen;
  for (const NodeId node : scene.nodes.ids()) {
    const MeshId mesh = scene.nodes[node].mesh;
    if (!scene.meshes.contains(mesh) || !seen.insert(mesh).second) continue;
    const Affine& world = scene.nodes.world(node);
    std::string place(as_text(bytes_of(world.linear)));
    place += as_text(bytes_of(world.translation));
    const auto [found, is_new] = numbers.try_emplace(place, groups.size());
    (is_new ? groups.emplace_back() : groups[found->second]).push_back(mesh);
  }
  return groups;
}

/// With a single plain colour, it does not show which face wins.
bool could_differ(std::span<const Primitive* const> primitives) {
  return std::ranges::any_of(primitives, [&](const Primitive* one) {
    return one->material != primitives[0]->material || !one->uvs[0].empty() || !one->colors.empty();
  });
}

class FaceParter {
 public:
  explicit FaceParter(Scene& scene) : scene_(scene) {}

  void part(std::span<const MeshId> meshes) {
    std::vector<const Primitive*> primitives;
    for (const MeshId mesh : meshes) {
      for (const Primitive& primitive : scene_.meshes[mesh].primitives)
        primitives.push_back(&primitive);
    }
    if (!could_differ(primitives)) return;
    const std::vector<std::vector<uint8_t>> twins = find_twins(primitives);
    for (size_t next = 0; const MeshId mesh : meshes) {
      std::vector<Primitive>& list = scene_.meshes.edit(mesh).primitives;
      for (size_t i = 0, count = list.size(); i < count; ++i) split(list, i, twins[next++]);
    }
  }

  /// Erases the double-sided materials that have lost all their faces.
  void finish() {
    for (const MeshId mesh : scene_.meshes.ids()) {
      for (const Primitive& primitive : scene_.meshes[mesh].primitives)
        one_sided_.erase(primitive.material);
    }
    for (const auto& [original, copy] : one_sided_) scene_.materials.erase(original);
  }

 private:
  void split(std::vector<Primitive>& list, size_t number, std::span<const uint8_t> twins) {
    if (std::ranges::count(twins, 1) == 0) return;
    Primitive twinned = list[number];
    std::array<std::vector<uint32_t>, 2> indices;
    for (uint32_t i = 0; i < twinned.index_count(); ++i)
      indices.at(twins[i / 3]).push_back(twinned.indices.empty() ? i : twinned.indices[i]);
    twinned.indices = std::move(indices[1]);
    twinned.material = one_sided(twinned.material);
    list[number].indices = std::move(indices[0]);
    (list[number].indices.empty() ? list[number] : list.emplace_back()) = std::move(twinned);
  }

  MaterialId one_sided(MaterialId original) {
    MaterialId& id = one_sided_[original];
    if (id) return id;
    Material copy = scene_.materials[original];
    copy.double_sided = false;
    return id = scene_.materials.add(std::move(copy));
  }

  Scene& scene_;
  std::map<MaterialId, MaterialId> one_sided_;
};

}  // namespace

void part_back_to_back_faces(Scene& scene) {
  FaceParter parter(scene);
  for (const std::vector<MeshId>& group : group_by_place(scene)) parter.part(group);
  parter.finish();
}

}  // namespace diorama

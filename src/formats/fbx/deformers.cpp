#include "formats/fbx/deformers.hpp"

#include <numeric>

#include "base/bytes.hpp"
#include "formats/text.hpp"

namespace diorama::fbx {
namespace {

struct PointWeight {
  uint32_t point;
  uint32_t joint;
  float weight;
};

/// A cluster's `Transform` leads from the mesh to its joint, in the bind pose.
glm::mat4 inverse_bind_of(const Object& cluster, Budget& budget) {
  const BulkVector<float> numbers = read_numbers<float>(cluster.record["Transform"], budget);
  glm::mat4 matrix(1);
  const auto is_moderate = [](float number) { return std::abs(number) < 1e18F; };
  if (numbers.size() < 16 || !std::ranges::all_of(numbers, is_moderate)) return matrix;
  for (int column = 0; column < 4; ++column) {
    for (int row = 0; row < 3; ++row) matrix[column][row] = numbers[4 * column + row];
  }
  return matrix;
}

/// `weights` are sorted by point, and `starts` has the place of each point's first.
std::vector<JointBinding> bindings_for(std::span<const uint32_t> points,
                                       std::span<const PointWeight> weights,
                                       std::span<const size_t> starts, Budget& budget) {
  size_t most = 0;
  for (const uint32_t point : points) most = std::max(most, starts[point + 1] - starts[point]);
  std::vector<JointBinding> bindings;
  for (size_t first = 0; first < most; first += 4) {
    budget.allocate(points.size() * (sizeof(glm::uvec4) + sizeof(glm::vec4)));
    std::vector joints(points.size(), glm::uvec4(0));
    std::vector shares(points.size(), glm::vec4(0));
    for (size_t vertex = 0; vertex < points.size(); ++vertex) {
      const size_t begin = starts[points[vertex]] + first;
      for (int i = 0; i < 4 && begin + i < starts[points[vertex] + 1]; ++i) {
        joints[vertex][i] = weights[begin + i].joint;
        shares[vertex][i] = weights[begin + i].weight;
      }
    }
    bindings.push_back({std::move(joints), std::move(shares)});
  }
  return bindings;
}

/// A shape lists only the points that it moves. This has an offset for every point.
std::vector<glm::vec3> spread_offsets(const Record& offsets, std::span<const int32_t> indices,
                                      const glm::mat3& linear, size_t point_count, Budget& budget) {
  const BulkVector<float> numbers = read_numbers<float>(offsets, budget);
  budget.visit(point_count * sizeof(glm::vec3));
  std::vector spread(point_count, glm::vec3(0));
  for (size_t i = 0; i < std::min(indices.size(), numbers.size() / 3); ++i) {
    const auto point = static_cast<uint32_t>(indices[i]);
    const glm::vec3 offset =
        linear * glm::vec3(numbers[3 * i], numbers[3 * i + 1], numbers[3 * i + 2]);
    if (point < point_count && std::isfinite(glm::length(offset))) spread[point] = offset;
  }
  return spread;
}

/// Empty if none of the part's vertices moves.
SharedArray<glm::vec3> offsets_for(const Part& part, std::span<const glm::vec3> by_point,
                                   Budget& budget) {
  budget.visit(part.points.size());
  const auto moves = [&](uint32_t point) { return by_point[point] != glm::vec3(0); };
  if (std::ranges::none_of(part.points, moves)) return {};
  budget.allocate(part.points.size() * sizeof(glm::vec3));
  return SharedArray<glm::vec3>::build(part.points.size(), [&](std::span<glm::vec3> out) {
    std::ranges::transform(part.points, out.begin(),
                           [&](uint32_t point) { return by_point[point]; });
  });
}

ShapeKey read_shape_channel(const Object& channel, Budget& budget) {
  ShapeKey key{&channel, "DeformPercent"};
  for (const Object* shape : channel.attached("Geometry")) key.shapes.push_back(&shape->record);
  // Blender stores a weight for each point here instead.
  const auto stored = read_numbers<double>(channel.record["FullWeights"], budget);
  const auto is_moderate = [](double value) { return std::abs(value) < 1e9; };
  const bool is_usable = stored.size() == key.shapes.size() && stored.size() > 1 &&
                         std::ranges::all_of(stored, is_moderate);
  std::multimap<double, const Record*> sorted;
  for (size_t i = 0; i < key.shapes.size(); ++i) {
    const double even = 100 * static_cast<double>(i + 1) / static_cast<double>(key.shapes.size());
    sorted.emplace(is_usable ? stored[i] : even, key.shapes[i]);
  }
  key.shapes.clear();
  for (const auto& [full_at, shape] : sorted) {
    key.full_at.push_back(full_at);
    key.shapes.push_back(shape);
  }
  return key;
}

/// The two shapes around `value` share the weight, with the plain mesh as one more at 0. Beyond the
/// ends, the last two go on.
void weigh_shapes(std::span<const double> full_at, double value, std::span<float> weights) {
  const auto plain = static_cast<size_t>(std::ranges::lower_bound(full_at, 0) - full_at.begin());
  const auto stop = [&](size_t i) { return i == plain ? 0 : full_at[i > plain ? i - 1 : i]; };
  size_t low = 0;
  while (low + 1 < full_at.size() && stop(low + 1) <= value) ++low;
  const double share = (value - stop(low)) / (stop(low + 1) - stop(low));
  if (!(std::abs(share) < 1e9)) return;
  for (const auto& [i, weight] : {std::pair(low, 1 - share), {low + 1, share}}) {
    if (i != plain) weights[i > plain ? i - 1 : i] = static_cast<float>(weight);
  }
}

}  // namespace

Joints bind_to_skin(const Object& owner, Geometry& geometry, LoadContext& context) {
  const std::vector<const Object*> skins = owner.attached("Deformer", "Skin");
  if (skins.empty()) return {};
  if (skins.size() > 1)
    context.warnings.add("{} has {} skins; using the first", quote(owner.name), skins.size());
  const std::string_view method = first_value(skins.front()->record["SkinningType"]).text;
  if (method == "DualQuaternion" || method == "Blend")
    context.warnings.add("its dual-quaternion skinning is replaced by linear skinning");
  Joints joints;
  std::vector<PointWeight> weights;
  for (const Object* cluster : skins.front()->attached("Deformer")) {
    const auto points = read_numbers<int32_t>(cluster->record["Indexes"], context.budget);
    const auto shares = read_numbers<float>(cluster->record["Weights"], context.budget);
    for (size_t i = 0; i < std::min(points.size(), shares.size()); ++i) {
      const auto point = static_cast<uint32_t>(points[i]);
      if (point < geometry.point_count && shares[i] > 0 && std::isfinite(shares[i]))
        weights.push_back({point, static_cast<uint32_t>(joints.models.size()), shares[i]});
    }
    context.budget.allocate(sizeof(glm::mat4) + cluster->sources.size());
    joints.models.push_back(cluster->first_attached("Model"));
    joints.inverse_binds.push_back(inverse_bind_of(*cluster, context.budget));
  }
  std::ranges::stable_sort(weights, {}, &PointWeight::point);
  std::vector<size_t> starts(geometry.point_count + 1);
  for (const PointWeight& one : weights) ++starts[one.point + 1];
  std::partial_sum(starts.begin(), starts.end(), starts.begin());
  for (Part& part : geometry.parts)
    part.primitive.bindings = bindings_for(part.points, weights, starts, context.budget);
  return weights.empty() ? Joints() : joints;
}

std::vector<ShapeKey> find_shape_keys(const Object& owner, Budget& budget) {
  std::vector<ShapeKey> keys;
  for (const Object* deformer : owner.attached("Deformer", "BlendShape")) {
    for (const Object* channel : deformer->attached("Deformer")) {
      budget.allocate(sizeof(ShapeKey) * (1 + channel->sources.size()));
      keys.push_back(read_shape_channel(*channel, budget));
    }
  }
  // Version 6 keeps the shapes within their mesh, each with a property of its name.
  for (const Record& child : owner.record.children) {
    if (child.name == "Shape") keys.push_back({&owner, first_value(child).text, {&child}, {100}});
  }
  std::erase_if(keys, [](const ShapeKey& key) { return key.shapes.empty(); });
  return keys;
}

void add_morph_targets(std::span<const ShapeKey> keys, const glm::mat3& linear, Geometry& geometry,
                       Budget& budget) {
  const glm::mat3 cofactors = glm::transpose(glm::inverse(linear));
  const glm::mat3 turn = cofactors * std::cbrt(std::abs(glm::determinant(linear)));
  for (const ShapeKey& key : keys) {
    for (const Record* shape : key.shapes) {
      const auto indices = read_numbers<int32_t>((*shape)["Indexes"], budget);
      const size_t count = geometry.point_count;
      const auto moves = spread_offsets((*shape)["Vertices"], indices, linear, count, budget);
      const auto turns = spread_offsets((*shape)["Normals"], indices, turn, count, budget);
      budget.allocate(geometry.parts.size() * sizeof(MorphTarget));
      for (Part& part : geometry.parts) {
        MorphTarget& target = part.primitive.targets.emplace_back();
        target.positions = offsets_for(part, moves, budget);
        if (!part.primitive.normals.empty()) target.normals = offsets_for(part, turns, budget);
      }
    }
  }
}

std::vector<float> morph_weights(std::span<const ShapeKey> keys, const Moment& moment) {
  std::vector<float> weights;
  for (const ShapeKey& key : keys) {
    weights.resize(weights.size() + key.shapes.size());
    // Some files have the value only as a record.
    const double recorded = first_value(key.owner->record[key.property]).number;
    weigh_shapes(key.full_at, moment.number(*key.owner, key.property, recorded),
                 std::span(weights).last(key.shapes.size()));
  }
  return weights;
}

}  // namespace diorama::fbx

#include "formats/fbx/geometry.hpp"

#include <functional>

#include "base/parallel.hpp"
#include "formats/classic/polygon_mesh.hpp"
#include "formats/classic/triangulate.hpp"
#include "formats/fbx/layers.hpp"
#include "formats/limits.hpp"
#include "formats/text.hpp"

namespace diorama::fbx {
namespace {

constexpr uint32_t no_vertex = UINT32_MAX;

BulkVector<glm::vec3> read_points(const Record& record, const Affine& transform,
                                  LoadContext& context) {
  const BulkVector<double> numbers = read_numbers<double>(record, context.budget);
  BulkVector<glm::vec3> points(numbers.size() / 3);
  check_vertex_count(points.size());
  size_t repaired = 0;
  for (size_t i = 0; i < points.size(); ++i) {
    const glm::dvec3 point =
        transform * glm::dvec3(numbers[3 * i], numbers[3 * i + 1], numbers[3 * i + 2]);
    const bool is_finite = glm::all(glm::lessThan(glm::abs(point), glm::dvec3(1e38)));
    points[i] = is_finite ? point : glm::dvec3(0);
    repaired += is_finite ? 0 : 1;
  }
  if (repaired > 0)
    context.warnings.add("{} positions hold NaN or infinity; using 0 there", repaired);
  return points;
}

/// The last index of each polygon or line is stored with its bits inverted.
uint32_t point_at(int32_t stored, size_t point_count) {
  const auto point = static_cast<uint32_t>(stored < 0 ? ~stored : stored);
  if (point >= point_count)
    fail("the index {} is out of range for {} vertices", point, point_count);
  return point;
}

class PolygonReader {
 public:
  PolygonReader(const Object& object, const Affine& transform, std::span<const UvSets> slots,
                LoadContext& context)
      : object_(object), transform_(transform), context_(context) {
    choose_uv_sets(slots);
    decode_arrays();
  }

  Geometry read() {
    context_.budget.allocate(corners_.size() * 3 * sizeof(uint32_t));
    latest_.assign(points_.size(), no_vertex);
    size_t too_short = 0;
    for (uint32_t first = 0, polygon = 0; first < corners_.size(); ++polygon) {
      uint32_t end = first + 1;
      while (end < corners_.size() && corners_[end - 1] >= 0) ++end;
      end - first >= 3 ? add_polygon(polygon, first, end) : void(++too_short);
      first = end;
    }
    if (too_short > 0) {
      context_.warnings.add("leaving out {} faces of {} that have fewer than three corners",
                            too_short, quote(object_.name));
    }
    Geometry geometry{.point_count = points_.size()};
    for (uint32_t slot = 0; slot < slots_.size(); ++slot) {
      if (!slots_[slot].indices.empty()) geometry.parts.push_back(finish(slot));
    }
    return geometry;
  }

 private:
  /// As the file has them.
  struct Attributes {
    glm::vec3 normal;
    std::array<glm::vec2, 2> uvs;
    glm::vec3 color;

    friend bool operator==(const Attributes&, const Attributes&) = default;
  };

  struct Slot {
    std::array<const Layer<2>*, 2> uvs{};
    BulkVector<Attributes> vertices;
    BulkVector<uint32_t> points;
    BulkVector<uint32_t> indices;
  };

  /// The vertices of one control point form a list, the latest first.
  struct VertexLink {
    uint32_t slot;
    uint32_t vertex;
    uint32_t earlier;
  };

  void choose_uv_sets(std::span<const UvSets> wanted) {
    std::vector<const Record*> sets;
    for (const Record& child : object_.record.children) {
      if (child.name == "LayerElementUV") sets.push_back(&child);
    }
    context_.budget.visit(wanted.size() * (sizeof(Slot) + 64 * sets.size()));
    slots_.resize(wanted.size());
    for (size_t slot = 0; slot < wanted.size() && !sets.empty(); ++slot) {
      const auto named = [&](std::string_view name, const Record* fallback) {
        const auto found = std::ranges::find(
            sets, name, [](const Record* set) { return first_value((*set)["Name"]).text; });
        return found != sets.end() && !name.empty() ? *found : fallback;
      };
      const Record* const first = named(wanted[slot][0], sets[0]);
      const Record* const other =
          first != sets[0] ? sets[0] : (sets.size() > 1 ? sets[1] : nullptr);
      const Record* const second =
          named(wanted[slot][1], wanted[slot][1].empty() ? other : sets[0]);
      slots_[slot].uvs = {&uv_sets_[first], second != nullptr ? &uv_sets_[second] : nullptr};
    }
  }

  /// Inflating the arrays is most of the work, so each is a task.
  void decode_arrays() {
    const Record& mesh = object_.record;
    Budget& budget = context_.budget;
    std::vector<std::function<void()>> tasks{
        [&] { normals_ = {mesh["LayerElementNormal"], "Normals", "NormalsIndex", budget}; },
        [&] { points_ = read_points(mesh["Vertices"], transform_, context_); },
        [&] { corners_ = read_numbers<int32_t>(mesh["PolygonVertexIndex"], budget); },
        [&] { colors_ = {mesh["LayerElementColor"], "Colors", "ColorIndex", budget}; },
        [&] { materials_ = material_slots(mesh, budget); }};
    for (auto& set : uv_sets_)
      tasks.emplace_back([&] { set.second = {*set.first, "UV", "UVIndex", budget}; });
    parallel_for(tasks.size(), [&](size_t i) { tasks[i](); });
    check_vertex_count(corners_.size());
  }

  uint32_t vertex_for(const CornerPlace& place, uint32_t slot_number) {
    constexpr int most_comparisons = 32;  // A cone's tip may have any number of normals.
    Slot& slot = slots_[slot_number];
    const auto uv = [&](const Layer<2>* set) {
      return set != nullptr ? set->at(place, glm::vec2(0)) : glm::vec2(0);
    };
    const Attributes attributes{normals_.at(place, glm::vec3(0)),
                                {uv(slot.uvs[0]), uv(slot.uvs[1])},
                                colors_.at(place, glm::vec4(1))};
    uint32_t link = latest_[place.point];
    for (int i = 0; i < most_comparisons && link != no_vertex; ++i, link = links_[link].earlier) {
      const VertexLink& known = links_[link];
      if (known.slot == slot_number && slot.vertices[known.vertex] == attributes)
        return known.vertex;
    }
    const auto vertex = static_cast<uint32_t>(slot.vertices.size());
    constexpr size_t charged_at_once = 1024;
    if (links_.size() % charged_at_once == charged_at_once - 1)
      context_.budget.allocate(charged_at_once * sizeof(Attributes));
    links_.push_back({slot_number, vertex,
                      std::exchange(latest_[place.point], static_cast<uint32_t>(links_.size()))});
    slot.vertices.push_back(attributes);
    slot.points.push_back(place.point);
    return vertex;
  }

  void add_polygon(uint32_t polygon, uint32_t first, uint32_t end) {
    const auto stored =
        static_cast<uint32_t>(materials_.at({first, 0, polygon}, SlotLayer::Element(0)).x);
    const uint32_t slot = stored < slots_.size() ? stored : 0;
    vertices_.clear();
    outline_.clear();
    for (uint32_t corner = first; corner < end; ++corner) {
      const uint32_t point = point_at(corners_[corner], points_.size());
      vertices_.push_back(vertex_for({corner, point, polygon}, slot));
      outline_.push_back(points_[point]);
    }
    BulkVector<uint32_t>& indices = slots_[slot].indices;
    if (vertices_.size() == 3) {
      for (const uint32_t vertex : vertices_) indices.push_back(vertex);
      return;
    }
    triangulate(outline_, context_.budget, order_);
    for (const uint32_t index : order_) indices.push_back(vertices_[index]);
  }

  SharedArray<glm::vec3> normals_of(std::span<const Attributes> vertices) const {
    const glm::mat3 turn = glm::transpose(glm::inverse(transform_.linear));
    size_t unusable = 0;
    const auto normals = build_in_parallel<glm::vec3>(vertices.size(), [&](size_t i) {
      const glm::vec3 normal = turn * vertices[i].normal;
      if (std::isnormal(glm::length(normal))) return glm::normalize(normal);
      ++unusable;
      return glm::vec3(0, 1, 0);
    });
    // A few bad ones, as degenerate faces give, are no reason to lose the rest.
    return unusable <= vertices.size() / 10 ? normals : SharedArray<glm::vec3>();
  }

  Part finish(uint32_t slot_number) {
    Slot slot = std::move(slots_[slot_number]);
    const size_t count = slot.vertices.size();
    Primitive primitive;
    primitive.positions =
        build_in_parallel<glm::vec3>(count, [&](size_t i) { return points_[slot.points[i]]; });
    if (!normals_.empty()) primitive.normals = normals_of(slot.vertices);
    for (size_t set = 0; set < 2; ++set) {
      if (slot.uvs.at(set) == nullptr || slot.uvs.at(set)->empty()) continue;
      primitive.uvs.at(set) = build_in_parallel<glm::vec2>(
          count, [&](size_t i) { return flipped_uv(slot.vertices[i].uvs.at(set)); });
    }
    // Modellers leave a layer of colours that nobody painted, all black.
    const auto is_painted = [](const Attributes& one) { return one.color != glm::vec3(0); };
    if (!colors_.empty() && std::ranges::any_of(slot.vertices, is_painted)) {
      primitive.colors = build_in_parallel<glm::vec4>(
          count, [&](size_t i) { return vertex_color_from(slot.vertices[i].color); });
    }
    for (size_t i = 0; is_mirroring(transform_) && i < slot.indices.size(); i += 3)
      std::swap(slot.indices[i + 1], slot.indices[i + 2]);
    primitive.indices = SharedArray<uint32_t>::copy_of(slot.indices);
    return {slot_number, std::move(primitive), std::move(slot.points)};
  }

  const Object& object_;
  const Affine& transform_;
  LoadContext& context_;
  BulkVector<glm::vec3> points_;
  BulkVector<int32_t> corners_;
  Layer<3> normals_;
  Layer<4> colors_;
  std::map<const Record*, Layer<2>> uv_sets_;
  SlotLayer materials_;
  std::vector<Slot> slots_;
  BulkVector<uint32_t> latest_;  // A link for each control point.
  BulkVector<VertexLink> links_;
  // Of the current polygon.
  std::vector<uint32_t> vertices_;
  std::vector<glm::vec3> outline_;
  std::vector<uint32_t> order_;
};

Geometry read_lines(const Object& object, const Affine& transform, LoadContext& context) {
  const BulkVector<glm::vec3> points = read_points(object.record["Points"], transform, context);
  const auto stored = read_numbers<int32_t>(object.record["PointsIndex"], context.budget);
  std::vector<uint32_t> indices;
  for (size_t i = 1; i < stored.size(); ++i) {
    if (stored[i - 1] < 0) continue;
    indices.insert(indices.end(),
                   {point_at(stored[i - 1], points.size()), point_at(stored[i], points.size())});
  }
  if (indices.empty()) return {};
  Part part{.primitive = {.topology = Topology::lines,
                          .positions = SharedArray<glm::vec3>::copy_of(points),
                          .indices = std::move(indices)}};
  for (uint32_t point = 0; point < points.size(); ++point) part.points.push_back(point);
  return {{std::move(part)}, points.size()};
}

}  // namespace

bool has_geometry(const Object& object) {
  return object.record["PolygonVertexIndex"] || object.record["PointsIndex"];
}

Geometry read_geometry(const Object& object, const Affine& transform, std::span<const UvSets> slots,
                       LoadContext& context) {
  return object.record["PointsIndex"] ? read_lines(object, transform, context)
                                      : PolygonReader(object, transform, slots, context).read();
}

}  // namespace diorama::fbx

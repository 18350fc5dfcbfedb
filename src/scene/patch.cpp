#include "diorama/patch.hpp"

#include <algorithm>
#include <array>
#include <optional>
#include <tuple>

#include "base/fail.hpp"

// Each pair here holds the state before and the state after.

namespace diorama {

template <class Row>
class Patch::Rows {
 public:
  Rows(const Table<Row>& before, const Table<Row>& after) {
    for (uint32_t slot = 0; slot < std::max(before.slot_count(), after.slot_count()); ++slot) {
      const std::array generations{generation(before, slot), generation(after, slot)};
      const std::array rows{before.find(before.id_at(slot)), after.find(after.id_at(slot))};
      if (generations[0] == generations[1] && (rows[0] == nullptr || is_same(*rows[0], *rows[1])))
        continue;
      changes_.push_back(
          {slot, generations, {rows[0] ? *rows[0] : Row(), rows[1] ? *rows[1] : Row()}});
    }
  }

  bool empty() const { return changes_.empty(); }

  bool fits(const Table<Row>& table, size_t side) const {
    return std::ranges::all_of(changes_, [&](const Change& change) {
      return generation(table, change.slot) == change.generations[side];
    });
  }

  // A table never shrinks, because its log may name any slot that it has had.
  void write(Table<Row>& table, size_t side) const {
    if (empty()) return;
    const size_t slots = std::max<size_t>(table.slot_count(), changes_.back().slot + 1);
    table.rows_.resize(slots);
    table.generations_.resize(slots, 0);
    bool has_other_ids = false;
    for (const auto& [slot, generations, rows] : changes_) {
      table.rows_[slot] = rows[side];
      table.generations_[slot] = generations[side];
      table.changes_.record(slot, slots);
      has_other_ids |= generations[0] != generations[1];
    }
    if (!has_other_ids) return;
    table.free_slots_.clear();
    for (uint32_t slot = table.slot_count(); slot-- > 0;) {
      if (!table.id_at(slot)) table.free_slots_.push_back(slot);
    }
  }

 private:
  struct Change {
    uint32_t slot;
    std::array<uint32_t, 2> generations;
    std::array<Row, 2> rows;
  };

  static uint32_t generation(const Table<Row>& table, uint32_t slot) {
    return slot < table.slot_count() ? table.generations_[slot] : 0;
  }

  static bool is_same(const Row& a, const Row& b) {
    if constexpr (std::is_same_v<Row, Mesh>) {
      const auto detail = [](const Primitive& one) { return one.detail.contents.get(); };
      if (!std::ranges::equal(a.primitives, b.primitives, {}, detail, detail)) return false;
    }
    return a == b;
  }

  std::vector<Change> changes_;
};

/// The nodes, with their links and transforms.
class Patch::Places {
 public:
  Places(const Hierarchy& before, const Hierarchy& after)
      : rows_(before, after), roots_{before.roots_, after.roots_} {
    for (uint32_t slot = 0; slot < std::max(before.slot_count(), after.slot_count()); ++slot) {
      const std::array places{place_of(before, slot), place_of(after, slot)};
      const bool has_moved = before.id_at(slot) != after.id_at(slot) ||
                             decides_world(places[0]) != decides_world(places[1]);
      if (has_moved || structure(places[0].links) != structure(places[1].links))
        changes_.push_back({slot, has_moved, places});
    }
  }

  bool empty() const { return rows_.empty() && changes_.empty(); }

  bool fits(const Hierarchy& nodes, size_t side) const {
    return rows_.fits(nodes, side) && nodes.roots_.first == roots_[side].first &&
           nodes.roots_.last == roots_[side].last &&
           std::ranges::all_of(changes_, [&](const Change& change) {
             return structure(place_of(nodes, change.slot).links) ==
                    structure(change.places[side].links);
           });
  }

  void write(Hierarchy& nodes, size_t side) const {
    nodes.update();  // No mark may be left on a node that goes.
    rows_.write(nodes, side);
    nodes.fit_arrays();
    nodes.roots_ = roots_[side];
    for (const auto& [slot, has_moved, places] : changes_) {
      const bool shown = nodes.links_[slot].shown;
      nodes.links_[slot] = places[side].links;
      nodes.links_[slot].shown = shown;
      if (!has_moved || !nodes.id_at(slot)) continue;
      nodes.locals_[slot] = places[side].local;
      nodes.mark(slot);
    }
  }

 private:
  struct Place {
    Hierarchy::Links links;
    Transform local;
  };
  struct Change {
    uint32_t slot;
    bool has_moved;
    std::array<Place, 2> places;
  };

  static Place place_of(const Hierarchy& nodes, uint32_t slot) {
    nodes.update();  // Another thread may be sweeping it.
    return nodes.id_at(slot) ? Place{nodes.links_[slot], nodes.locals_[slot]} : Place();
  }
  static std::tuple<uint32_t, bool, Transform> decides_world(const Place& place) {
    return {place.links.parent, place.links.visible, place.local};
  }
  static std::array<uint32_t, 6> structure(const Hierarchy::Links& links) {
    return {links.parent,         links.previous,      links.next,
            links.children.first, links.children.last, links.depth};
  }

  Rows<Node> rows_;
  std::array<Hierarchy::Children, 2> roots_;
  std::vector<Change> changes_;
};

namespace {

auto tables_of(auto& scene) {
  return std::tie(scene.nodes, scene.meshes, scene.materials, scene.textures, scene.lights,
                  scene.cameras, scene.skins, scene.clips, scene.flipbooks, scene.sprites);
}

auto other_fields_of(auto& scene) {
  return std::tie(scene.time, scene.variants, scene.name, scene.metadata, scene.asset_metadata,
                  scene.file_metadata, scene.source);
}

}  // namespace

struct Patch::Contents {
  using Tables = std::tuple<Places, Rows<Mesh>, Rows<Material>, Rows<Texture>, Rows<Light>,
                            Rows<Camera>, Rows<Skin>, Rows<Clip>, Rows<Flipbook>, Rows<Sprite>>;
  static constexpr auto each = std::make_index_sequence<std::tuple_size_v<Tables>>();

  Tables tables;
  std::vector<Scene> other_fields;  // Empty if they are equal.
};

Patch::Patch(const Scene& before, const Scene& after) {
  [&]<size_t... i>(std::index_sequence<i...> /*each*/) {
    Contents contents{{{std::get<i>(tables_of(before)), std::get<i>(tables_of(after))}...}};
    if (other_fields_of(before) != other_fields_of(after)) {
      for (const Scene* scene : {&before, &after})
        other_fields_of(contents.other_fields.emplace_back()) = other_fields_of(*scene);
    }
    if (contents.other_fields.empty() && (std::get<i>(contents.tables).empty() && ...)) return;
    contents_ = std::make_shared<const Contents>(std::move(contents));
  }(Contents::each);
}

void Patch::move(Scene& scene, size_t from, size_t to) const {
  if (empty()) return;
  const auto& [tables, other_fields] = *contents_;
  [&]<size_t... i>(const Contents::Tables& changes, std::index_sequence<i...> /*each*/) {
    if (!(std::get<i>(changes).fits(std::get<i>(tables_of(scene)), from) && ...))
      fail(ErrorKind::usage, "the patch was made for another state of the scene");
    (std::get<i>(changes).write(std::get<i>(tables_of(scene)), to), ...);
  }(tables, Contents::each);
  if (!other_fields.empty()) other_fields_of(scene) = other_fields_of(other_fields[to]);
}

}  // namespace diorama

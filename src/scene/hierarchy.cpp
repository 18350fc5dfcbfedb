#include "diorama/hierarchy.hpp"

#include <algorithm>
#include <array>
#include <bit>
#include <numeric>

#include "base/fail.hpp"

namespace diorama {
namespace {

void prefetch(const auto&... objects) { (__builtin_prefetch(&objects), ...); }

/// One pass of a radix sort, on the highest bits of numbers below `limit`.
void sort_roughly(std::vector<uint32_t>& slots, uint32_t limit) {
  constexpr int bits = 10;
  if (slots.size() < 1U << bits) return;
  const int shift = std::max<int>(std::bit_width(limit), bits) - bits;
  std::array<uint32_t, 1U << bits> places{};
  for (const uint32_t slot : slots) ++places[slot >> shift];
  std::exclusive_scan(places.begin(), places.end(), places.begin(), 0U);
  for (const uint32_t slot : std::vector(slots)) slots[places[slot >> shift]++] = slot;
}

}  // namespace

// Another thread may be sweeping `other`. Once it is up to date, no const call writes to it.
Hierarchy::Hierarchy(const Hierarchy& other)
    : Table((other.update(), other)),
      roots_(other.roots_),
      links_(other.links_),
      locals_(other.locals_),
      worlds_(other.worlds_),
      is_marked_(other.is_marked_) {}

Hierarchy& Hierarchy::operator=(const Hierarchy& other) { return *this = Hierarchy(other); }

NodeId Hierarchy::add(Node node, const Transform& local, NodeId parent) {
  const uint32_t parent_slot = slot_or_none(parent);
  const Transform transform = local;  // `local` may refer into the array that grows below.
  const NodeId id = Table::add(std::move(node));
  fit_arrays();
  links_[id.slot] = {};
  locals_[id.slot] = transform;
  link(id.slot, parent_slot);
  mark(id.slot);
  return id;
}

void Hierarchy::reparent(NodeId node, NodeId parent) {
  const uint32_t root = checked_slot(node);
  const uint32_t parent_slot = slot_or_none(parent);
  for (uint32_t slot = root; slot != none; slot = next_in_subtree(slot, root)) {
    if (slot == parent_slot)
      fail(ErrorKind::usage, "node '{}' cannot move into its own subtree", (*this)[node].name);
  }
  unlink(root);
  link(root, parent_slot);
  for (uint32_t slot = root; (slot = next_in_subtree(slot, root)) != none;) {
    links_[slot].depth = links_[links_[slot].parent].depth + 1;
  }
  mark(root);
}

void Hierarchy::erase_subtrees(std::span<const NodeId> roots) {
  for (const NodeId root : roots) checked_slot(root);
  for (const NodeId root : roots) {
    if (!contains(root)) continue;  // It lay under an earlier root.
    const std::vector<NodeId> doomed = subtree(root);
    unlink(root.slot);
    for (const NodeId node : doomed) {
      links_[node.slot] = {};
      is_marked_[node.slot] = false;
      Table::erase(node);
    }
  }
}

void Hierarchy::reserve(size_t nodes) {
  Table::reserve(nodes);
  links_.reserve(nodes);
  locals_.reserve(nodes);
  worlds_.reserve(nodes);
}

NodeId Hierarchy::parent(NodeId node) const { return id_at(links_[checked_slot(node)].parent); }

NodeId Hierarchy::first_child(NodeId node) const {
  return id_at(first_child_of(slot_or_none(node)));
}

NodeId Hierarchy::next_sibling(NodeId node) const { return id_at(links_[checked_slot(node)].next); }

std::vector<NodeId> Hierarchy::children(NodeId node) const {
  std::vector<NodeId> result;
  for (NodeId child = first_child(node); child; child = next_sibling(child)) {
    result.push_back(child);
  }
  return result;
}

std::vector<NodeId> Hierarchy::subtree(NodeId node) const {
  std::vector<NodeId> result;
  const uint32_t root = slot_or_none(node);
  for (uint32_t slot = node ? root : first_child_of(none); slot != none;
       slot = next_in_subtree(slot, root)) {
    result.push_back(id_at(slot));
  }
  return result;
}

void Hierarchy::set_visible(NodeId node, bool visible) {
  links_[checked_slot(node)].visible = visible;
  mark(node.slot);
}

const Affine& Hierarchy::world(NodeId node) const {
  update();
  return worlds_[checked_slot(node)];
}

bool Hierarchy::shown(NodeId node) const {
  update();
  return links_[checked_slot(node)].shown;
}

const ChangeLog& Hierarchy::moves() const {
  update();
  return moves_;
}

void Hierarchy::update() const {
  if (!sweep_lock_.pending.load(std::memory_order_acquire)) return;
  const std::scoped_lock lock(sweep_lock_.mutex);
  sweep();
  sweep_lock_.pending.store(false, std::memory_order_release);
}

uint32_t Hierarchy::first_child_of(uint32_t slot) const {
  if (slot != none) return links_[slot].children.first;
  return links_.empty() ? none : roots_.first;  // A moved-from hierarchy keeps stale `roots_`.
}

/// The depth-first successor of `slot` that still lies under `root`, or `none`.
uint32_t Hierarchy::next_in_subtree(uint32_t slot, uint32_t root) const {
  if (links_[slot].children.first != none) return links_[slot].children.first;
  for (; slot != root; slot = links_[slot].parent) {
    if (links_[slot].next != none) return links_[slot].next;
  }
  return none;
}

void Hierarchy::fit_arrays() {
  links_.resize(slot_count());
  locals_.resize(slot_count());
  worlds_.resize(slot_count());
  is_marked_.resize(slot_count());
}

void Hierarchy::link(uint32_t slot, uint32_t parent) {
  if (size() == 1) roots_ = {};
  Children& siblings = children_of(parent);
  Links& links = links_[slot];
  links.parent = parent;
  links.previous = siblings.last;
  links.next = none;
  links.depth = parent == none ? 0 : links_[parent].depth + 1;
  (siblings.last == none ? siblings.first : links_[siblings.last].next) = slot;
  siblings.last = slot;
}

void Hierarchy::unlink(uint32_t slot) {
  const Links& links = links_[slot];
  Children& siblings = children_of(links.parent);
  (links.previous == none ? siblings.first : links_[links.previous].next) = links.next;
  (links.next == none ? siblings.last : links_[links.next].previous) = links.previous;
}

void Hierarchy::sweep() const {
  // With this much marked, one walk over everything is quicker than following the marks.
  if (marked_.size() > size() / 2) {
    for (uint32_t root = first_child_of(none); root != none; root = links_[root].next) {
      refresh_subtree(root);
    }
  } else {
    // Shallow nodes go first: refreshing a subtree clears the marks inside it.
    std::vector<uint32_t> branches = refresh_marked_leaves();
    std::ranges::sort(branches, {}, [&](uint32_t slot) { return links_[slot].depth; });
    for (const uint32_t slot : branches) {
      if (is_marked_[slot]) refresh_subtree(slot);
    }
  }
  marked_.clear();
}

/// Returns the marked nodes that are not leaves. Leaves need not wait for their ancestors: if one
/// is marked too, they are simply refreshed again. They are most of the marks, and their cost is
/// that of reaching them, so they are taken in the order of memory and fetched ahead.
std::vector<uint32_t> Hierarchy::refresh_marked_leaves() const {
  constexpr size_t lookahead = 24;
  sort_roughly(marked_, slot_count());
  std::vector<uint32_t> branches;
  for (size_t i = 0; i < marked_.size(); ++i) {
    if (i + lookahead < marked_.size()) {
      const uint32_t later = marked_[i + lookahead];
      prefetch(links_[later], locals_[later], worlds_[later]);
    }
    const uint32_t slot = marked_[i];
    if (links_[slot].children.first != none) {
      branches.push_back(slot);
    } else if (is_marked_[slot]) {
      refresh_subtree(slot);
    }
  }
  return branches;
}

void Hierarchy::refresh_subtree(uint32_t root) const {
  for (uint32_t slot = root; slot != none; slot = next_in_subtree(slot, root)) {
    const Links& links = links_[slot];
    const Affine local = to_affine(locals_[slot]);
    const bool is_root = links.parent == none;
    worlds_[slot] = is_root ? local : worlds_[links.parent] * local;
    const bool shown = links.visible && (is_root || links_[links.parent].shown);
    if (links.shown != shown) links.shown = shown;  // A clean cache line needs no writing back.
    is_marked_[slot] = false;
    moves_.record(slot, links_.size());
  }
}

}  // namespace diorama

#include "inspect/fill.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>
#include <span>
#include <utility>

// A sweep from the bottom up. Each edge is the base of a monotone mountain on its filled side, made
// of the vertices that see it along a row (Seidel, "A simple and fast incremental randomized
// algorithm for computing trapezoidal decompositions and for triangulating polygons", 1991).

namespace diorama::inspect {
namespace {

struct SweptEdge {
  uint32_t low = 0;
  uint32_t high = 0;
  int step = 0;     // What crossing it to the right adds to the winding number.
  int winding = 0;  // On its left.
  std::vector<uint32_t> left_chain;
  std::vector<uint32_t> right_chain;
};

class Sweep {
 public:
  explicit Sweep(const Outline& ends) : ends_(ends) {}

  /// `starting` are the edges whose low end it is.
  void pass(uint32_t vertex, std::vector<SweptEdge> starting) {
    const auto [first, last] = edges_at(vertex);
    for (SweptEdge& edge : std::span(first, last)) {
      extend(edge.left_chain, vertex, -1);
      extend(edge.right_chain, vertex, 1);
      if (edge.high != vertex) starting.push_back({vertex, edge.high, edge.step});
    }
    const auto right = active_.erase(first, last);
    int winding = 0;
    if (right != active_.end()) extend(right->left_chain, vertex, -1);
    if (right != active_.begin()) {
      extend(right[-1].right_chain, vertex, 1);
      winding = right[-1].winding + right[-1].step;
    }
    std::ranges::sort(starting, {}, [&](const SweptEdge& edge) {
      const glm::dvec2 way = glm::dvec2(ends_[edge.high]) - glm::dvec2(ends_[vertex]);
      return std::pair(-std::atan2(way.y, way.x), edge.step);
    });
    for (SweptEdge& edge : starting) {
      edge.winding = std::exchange(winding, winding + edge.step);
      if (edge.winding > 0) edge.left_chain = {vertex};
      if (winding > 0) edge.right_chain = {vertex};
    }
    active_.insert(right, std::move_iterator(starting.begin()), std::move_iterator(starting.end()));
  }

  std::vector<glm::uvec3> triangles;

 private:
  using Place = std::vector<SweptEdge>::iterator;

  double turn(uint32_t a, uint32_t b, uint32_t c) const {
    return inspect::turn(ends_[a], ends_[b], ends_[c]);
  }

  /// From the first edge that does not pass on its left to the last that does not pass on its
  /// right. Taking all of these through the vertex keeps the list in order, whatever rounding has
  /// done.
  std::pair<Place, Place> edges_at(uint32_t vertex) {
    const auto side = [&](const SweptEdge& edge) {
      return edge.high == vertex ? 0 : turn(edge.low, edge.high, vertex);
    };
    const auto first =
        std::ranges::find_if(active_, [&](const SweptEdge& edge) { return side(edge) >= 0; });
    auto last = active_.end();
    while (last != first && side(last[-1]) > 0) --last;
    return {first, last};
  }

  /// Cuts off the peaks that `vertex` leaves behind. An empty chain is on a side that is not
  /// filled.
  void extend(std::vector<uint32_t>& chain, uint32_t vertex, int side) {
    if (chain.empty()) return;
    while (chain.size() > 1 && side * turn(chain.end()[-2], chain.back(), vertex) > 0) {
      triangles.emplace_back(chain.end()[-2], side > 0 ? chain.back() : vertex,
                             side > 0 ? vertex : chain.back());
      chain.pop_back();
    }
    chain.push_back(vertex);
  }

  const Outline& ends_;
  std::vector<SweptEdge> active_;  // From left to right.
};

}  // namespace

std::vector<glm::uvec3> fill_outline(const Outline& ends) {
  const auto height_of = [&](uint32_t end) { return std::pair(ends[end].y, ends[end].x); };
  std::vector<uint32_t> order(ends.size());
  std::iota(order.begin(), order.end(), 0U);
  std::ranges::stable_sort(order, {}, height_of);
  std::vector<uint32_t> vertex_of(ends.size());  // The first end at each place stands for all.
  for (size_t i = 0; i < order.size(); ++i) {
    const bool is_same = i > 0 && height_of(order[i]) == height_of(order[i - 1]);
    vertex_of[order[i]] = is_same ? vertex_of[order[i - 1]] : order[i];
  }
  Sweep sweep(ends);
  for (size_t first = 0, next = 0; first < order.size(); first = next) {
    const uint32_t vertex = order[first];
    std::vector<SweptEdge> starting;
    for (; next < order.size() && vertex_of[order[next]] == vertex; ++next) {
      const uint32_t other = order[next] ^ 1;
      if (height_of(other) > height_of(vertex))
        starting.push_back({vertex, vertex_of[other], other % 2 == 0 ? 1 : -1});
    }
    sweep.pass(vertex, std::move(starting));
  }
  return std::move(sweep.triangles);
}

}  // namespace diorama::inspect

// Shows that moving a random 1% of a million nodes costs under 5% of moving them all, and exits
// with 1 if it does not. Times are CPU times. "All" is the quicker of setting every node and
// setting only the roots.
//
// A node takes its descendants with it, so in a tree of n levels, moving 1% of the nodes moves
// about n% of them, as the column "Moved" shows. The target therefore applies to shallow trees;
// deeper ones are only reported.

#include <algorithm>
#include <cmath>
#include <limits>
#include <map>
#include <random>
#include <string>
#include <vector>

#include <benchmark/benchmark.h>
#include <fmt/core.h>

#include "diorama/hierarchy.hpp"

namespace diorama {
namespace {

constexpr size_t node_count = 1'000'000;
constexpr double target_ratio = 0.05;

struct Shape {
  std::string name;
  std::vector<size_t> subtree_sizes;  ///< Of a node on each level but the last, which has leaves.
  bool has_target = false;
};

Transform pose(size_t seed) {
  const auto angle = static_cast<float>(seed % 628) / 100;
  return {.translation = {angle, 1, 2}, .rotation = {std::cos(angle), 0, std::sin(angle), 0}};
}

/// Adds the nodes depth first, as a loader does.
Hierarchy build(const Shape& shape) {
  struct Ancestor {
    NodeId id;
    size_t end = 0;  ///< The first node after its subtree.
  };
  Hierarchy nodes;
  nodes.reserve(node_count);
  std::vector<Ancestor> path;
  for (size_t index = 0; index < node_count; ++index) {
    while (!path.empty() && path.back().end == index) path.pop_back();
    const NodeId id = nodes.add({}, pose(index), path.empty() ? NodeId{} : path.back().id);
    if (path.size() < shape.subtree_sizes.size()) {
      path.push_back({id, index + shape.subtree_sizes[path.size()]});
    }
  }
  nodes.update();
  return nodes;
}

/// Times `set_local` on the nodes that `choose` returns, and then `update`.
template <class Choose>
void time_moves(benchmark::State& state, Hierarchy& nodes, const Choose& choose) {
  ChangeLog::Cursor cursor;
  nodes.moves().read(cursor);
  size_t moved = 0;
  for (size_t round = 0; state.KeepRunning(); ++round) {
    state.PauseTiming();
    const std::vector<NodeId>& chosen = choose();
    const Transform local = pose(round);
    state.ResumeTiming();
    for (const NodeId node : chosen) nodes.set_local(node, local);
    nodes.update();
    moved += nodes.moves().read(cursor).value().size();
  }
  state.counters["moved"] = {static_cast<double>(moved), benchmark::Counter::kAvgIterations};
}

/// Each round moves other nodes, in no order, so none is still cached from the round before.
void move_one_percent(benchmark::State& state, Hierarchy& nodes) {
  std::mt19937 random(1);
  std::vector<NodeId> all = nodes.ids();
  std::ranges::shuffle(all, random);
  size_t next = 0;
  time_moves(state, nodes, [&] {
    const auto part = std::span(all).subspan(next++ % 100 * (node_count / 100), node_count / 100);
    return std::vector(part.begin(), part.end());
  });
}

void move_all(benchmark::State& state, Hierarchy& nodes, const std::vector<NodeId>& chosen) {
  time_moves(state, nodes, [&]() -> const auto& { return chosen; });
}

/// Keeps the quickest repetition of each benchmark, which the rest of the machine disturbed least.
class Collector : public benchmark::BenchmarkReporter {
 public:
  struct Result {
    double milliseconds = std::numeric_limits<double>::infinity();
    double moved = 0;
  };

  bool ReportContext(const Context& /*context*/) override { return true; }

  void ReportRuns(const std::vector<Run>& runs) override {
    for (const Run& run : runs) {
      if (run.run_type != Run::RT_Iteration) continue;
      Result& result = results[run.run_name.function_name];
      result = {std::min(result.milliseconds, run.GetAdjustedCPUTime()), run.counters.at("moved")};
    }
  }

  std::map<std::string, Result> results;
};

/// Prints a row of the table. Returns whether the shape meets its target, if it has one.
bool measure(const Shape& shape) {
  Hierarchy nodes = build(shape);
  const auto add = [&](const char* name, int rounds, const auto& run) {
    benchmark::RegisterBenchmark(name, run)->Iterations(rounds)->Repetitions(10)->Unit(
        benchmark::kMillisecond);
  };
  add("one_percent", 100, [&](benchmark::State& state) { move_one_percent(state, nodes); });
  add("every_node", 5, [&](benchmark::State& state) { move_all(state, nodes, nodes.ids()); });
  add("every_root", 5, [&](benchmark::State& state) { move_all(state, nodes, nodes.roots()); });

  Collector collector;
  benchmark::RunSpecifiedBenchmarks(&collector, ".");
  benchmark::ClearRegisteredBenchmarks();

  const Collector::Result some = collector.results["one_percent"];
  const double all = std::min(collector.results["every_node"].milliseconds,
                              collector.results["every_root"].milliseconds);
  const double ratio = some.milliseconds / all;
  const bool met = ratio < target_ratio;
  const char* verdict = met ? "met" : "MISSED";
  fmt::print("{:<34}{:>9.0f}{:>9.3f}{:>9.2f}{:>8.1f}%  {}\n", shape.name, some.moved,
             some.milliseconds, all, 100 * ratio, shape.has_target ? verdict : "none");
  return met || !shape.has_target;
}

}  // namespace
}  // namespace diorama

int main(int argc, char** argv) {
  benchmark::Initialize(&argc, argv);
  const diorama::Shape shapes[] = {
      {"1 level: 1,000,000 roots", {}, true},
      {"2 levels: 1,000 x 999", {1000}, true},
      {"3 levels: 100 x 99 x 100", {10'000, 101}, false},
      {"6 levels: 9 x 10 x ... x 10", {111'111, 11'111, 1111, 111, 11}, false},
  };
  fmt::print("{:<34}{:>9}{:>9}{:>9}{:>9}  {}\n", "Tree", "Moved", "1% ms", "All ms", "Ratio",
             "Target of 5%");
  bool met = true;
  for (const diorama::Shape& shape : shapes) met &= diorama::measure(shape);
  return met ? 0 : 1;
}

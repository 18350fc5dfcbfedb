// Shows that a frame of 1,000 animated copies of a model, each at its own time, costs at most twice
// the same frame held still, and exits with 1 if it does not.
//
//   animation_bench Fox.glb [PICTURE.png]

#include <algorithm>
#include <chrono>

#include <fmt/core.h>

#include "diorama/diorama.hpp"

namespace diorama {
namespace {

constexpr int columns = 40;
constexpr int rows = 25;
constexpr int frames = 15;
constexpr double target_ratio = 2;

std::vector<Player> add_herd(Scene& scene, const Scene& model) {
  const NodeId first = scene.nodes.add({});
  merge(scene, model, first);
  const std::vector<ClipId> clips = scene.clips.ids();
  if (clips.empty()) throw Error("the model has no animation");
  const double spacing = 0.6 * glm::length(bounds(model).size());
  std::vector<Player> players;
  for (int i = 0; i < columns * rows; ++i) {
    const NodeId root = i == 0 ? first : duplicate_subtree(scene, first, {});
    scene.nodes.set_local(root, {spacing * glm::dvec3(glm::ivec3(i % columns, 0, i / columns))});
    Player& player = players.emplace_back(root);
    player.play(scene, clips[i % clips.size()]);
    player.seek(0.618 * i);
  }
  return players;
}

double median(std::vector<double> values) {
  std::ranges::sort(values);
  return values[values.size() / 2];
}

bool compare(const char* model, const char* picture) {
  Scene scene;
  std::vector<Player> players = add_herd(scene, load_scene(model));
  Renderer renderer;
  bool is_met = true;
  for (const Quality quality : {Quality::preview, Quality::standard}) {
    const Shot shot{.view = frame(scene, 16.0 / 9), .options = preset(quality)};
    const auto time_frame = [&](bool moves) {
      const auto start = std::chrono::steady_clock::now();
      if (moves) {
        for (Player& player : players) player.update(scene, 1.0 / 60);
      }
      renderer.render(scene, shot);
      return std::chrono::duration<double, std::milli>(std::chrono::steady_clock::now() - start)
          .count();
    };
    std::vector<double> moving;
    std::vector<double> still;
    for (int i = 0; i < frames; ++i) {
      moving.push_back(time_frame(true));
      still.push_back(time_frame(false));
    }
    const double ratio = median(moving) / median(still);
    fmt::print("{:<9} moving {:.0f} ms, still {:.0f} ms: {:.2f} times\n",
               quality == Quality::preview ? "preview" : "standard", median(moving), median(still),
               ratio);
    is_met = is_met && ratio <= target_ratio;
    if (picture != nullptr) write_image(renderer.render(scene, shot).image, picture);
  }
  return is_met;
}

}  // namespace
}  // namespace diorama

int main(int argc, char** argv) try {
  if (argc < 2) throw diorama::Error("usage: animation_bench MODEL [PICTURE]");
  return diorama::compare(argv[1], argv[2]) ? 0 : 1;
} catch (const std::exception& error) {
  std::fprintf(stderr, "error: %s\n", error.what());
  return 1;
}

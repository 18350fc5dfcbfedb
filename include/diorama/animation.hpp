#pragma once

#include <optional>
#include <span>
#include <vector>

#include "diorama/scene.hpp"

#pragma GCC visibility push(default)
namespace diorama {

/// Sets all that `clip` animates to its value at `time`, in seconds. Throws `Error` for an invalid
/// clip, and changes nothing.
void apply_clip(Scene& scene, ClipId clip, double time);

/// Plays clips on a scene, and keeps no reference to it. Give every call the same scene.
///
/// What no playing clip animates has the value that it had when a clip first took it over.
class Player {
 public:
  /// With a `root`, it moves only the nodes of that subtree. Copies made by `duplicate_subtree`
  /// can so each have their own time.
  explicit Player(NodeId root = {}) : root_(root) {}

  /// Starts `clip` from 0, fading over from the present pose in `fade` seconds. A null clip leads
  /// back to the rest pose. Throws `Error` for an invalid clip.
  void play(const Scene& scene, ClipId clip, double fade = 0.0);

  /// Lets `seconds` pass unless paused, and poses the scene. What is right already is not touched.
  void update(Scene& scene, double seconds);

  /// Pauses, and moves by `seconds` either way. Like `seek`, it shows at the next `update`.
  void step(double seconds);
  void seek(double time);

  ClipId clip() const { return current_.clip; }
  double time() const { return current_.time; }
  double duration() const { return current_.duration; }

  bool paused = false;
  bool loops = true;   ///< Otherwise it stops at either end.
  double speed = 1.0;  ///< A factor on time; may be negative.

 private:
  /// One animated property.
  struct Slot {
    Channel key;  // Only its target, property and part count.
    std::vector<double> rest;
    std::vector<double> shown;
    std::optional<Channel> current;
    std::optional<Channel> fading;
    std::vector<double> faded_from;  // Where there is no channel to fade from.
  };
  struct Track {
    ClipId clip;
    double time = 0.0;
    double duration = 0.0;
  };

  void move(Track& track, double seconds) const;

  NodeId root_;
  std::vector<Slot> slots_;
  Track current_;
  Track fading_;
  double fade_length_ = 0.0;
  double fade_left_ = 0.0;
};

/// A mesh with its morphs and its skin applied.
struct PosedMesh {
  Mesh mesh;
  Affine world;  ///< Places it; for a skinned mesh this is not its node's transform.
};

/// Poses the valid mesh of `node` on the host, by linear blending. The renderer does its own.
PosedMesh posed_mesh(const Scene& scene, NodeId node);

/// Adds a flipbook with a page for each image.
FlipbookId add_flipbook(Scene& scene, Flipbook flipbook, std::span<const Image> images);

/// Erases the sprites whose life has ended by `Scene::time`, or whose node or flipbook has gone.
void erase_expired_sprites(Scene& scene);

}  // namespace diorama
#pragma GCC visibility pop

#pragma once

#include "plan/frame/plan.hpp"

namespace diorama::render {

/// What did not fit in a frame's lists.
struct Shortage {
  std::string description;  ///< Empty if everything did.
  bool has_grown = false;   ///< Whether drawing again would fit more.

  friend Shortage operator+(const Shortage& a, const Shortage& b) {
    return {a.description.empty() ? b.description : a.description, a.has_grown || b.has_grown};
  }
};

/// Passes of one name on one queue count as one.
inline void add_pass_time(std::vector<PassTime>& passes, std::string_view name, double milliseconds,
                          std::string_view queue = "graphics") {
  const auto same = std::ranges::find_if(
      passes, [&](const PassTime& one) { return one.name == name && one.queue == queue; });
  if (same != passes.end()) {
    same->milliseconds += milliseconds;
  } else {
    passes.push_back({std::string(name), milliseconds, std::string(queue)});
  }
}

/// What a finished frame tells the planner.
struct FrameReport {
  Shortage shortage;
  /// For each material, the most pixels that a unit of its UVs may span, or 0 if it was not seen.
  std::vector<float> texture_demand;
  std::optional<float> adapted_stops;  ///< If exposure is automatic.
};

/// A frame that a back end has been given. It needs neither its plan nor the scene.
class RunningFrame {
 public:
  virtual ~RunningFrame() = default;

  /// Waits for it, and makes room for later frames where this one ran short.
  virtual FrameReport wait() = 0;

  /// Call it once, after `wait`, and only if the plan wanted an output.
  virtual Picture take_picture() = 0;

  /// Likewise. It is empty unless the plan wanted data.
  virtual PixelData take_data() = 0;
};

/// Draws plans on one device. Whatever it keeps between frames is checked against each plan, so
/// it is never told of a change. After any failure, it keeps nothing of earlier frames.
class BackEnd {
 public:
  virtual ~BackEnd() = default;

  virtual const DeviceInfo& device() const = 0;
  virtual Abilities abilities() const = 0;
  virtual GeometryStorage& geometry_storage() = 0;
  virtual MipStorage& mip_storage() = 0;

  virtual std::unique_ptr<RunningFrame> draw(const Plan& plan) = 0;

  /// The `texture_demand` that `draw` would report if nothing were occluded, at a part of the cost.
  virtual std::vector<float> survey_textures(const Plan& plan) = 0;

  /// Only the data that the plan wants.
  virtual PixelData find_surfaces(const Plan& plan) = 0;

  /// By rows. `plan` traces paths, and is the last that was drawn.
  virtual std::vector<StoredMeans> read_paths(const Plan& plan) = 0;

  /// These two are `Renderer`'s.
  virtual std::vector<float> map_tones(ToneMapping curve, std::span<const float> greys) = 0;
  virtual void replace_shader(const std::string& name, std::vector<uint32_t> code) = 0;

  /// All that it has copied to the device so far, but for environments.
  virtual uint64_t bytes_uploaded() const = 0;
};

}  // namespace diorama::render

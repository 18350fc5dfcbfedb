#pragma once

#include "plan/frame/plan.hpp"

namespace diorama::render {

/// Keeps shadow maps from frame to frame. `Texels` is a back end's image.
template <class Texels>
class ShadowCache {
 public:
  struct Map {
    Texels texels;  ///< It may be empty, or hold an earlier map of the same size.
    ShadowView drawn;
    bool must_be_drawn = true;  ///< Its view is new, or something within it has changed.
  };

  /// A map for each of `views`. The caller draws those that must be, or else discards the cache.
  std::span<Map> update(const Plan& plan, std::span<const ShadowView> views) {
    std::vector<Map> earlier = std::exchange(maps_, std::vector<Map>(views.size()));
    const auto take = [&](Map& map, const auto& suits) {
      const auto found = std::ranges::find_if(earlier, suits, &Map::drawn);
      if (found == earlier.end()) return false;
      map = std::move(*found);
      earlier.erase(found);
      return true;
    };
    std::vector<size_t> missing;
    for (size_t i = 0; i < views.size(); ++i) {
      Map& map = maps_[i];
      if (take(map, [&](const ShadowView& one) { return one.shows_the_same_as(views[i]); })) {
        map.must_be_drawn = plan.scene.has_changed_within(map.drawn.placed.data.frustum, checked_);
      } else {
        missing.push_back(i);
      }
    }
    for (const size_t i : missing) {
      take(maps_[i],
           [&](const ShadowView& one) { return one.placed.size() == views[i].placed.size(); });
      maps_[i].must_be_drawn = true;
    }
    for (size_t i = 0; i < views.size(); ++i) {
      if (maps_[i].must_be_drawn) maps_[i].drawn = views[i];
      maps_[i].drawn.reach = views[i].reach;
    }
    checked_ = plan.revisions.latest();
    return maps_;
  }

 private:
  std::vector<Map> maps_;
  Revision checked_ = 0;
};

}  // namespace diorama::render

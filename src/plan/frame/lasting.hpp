#pragma once

#include <array>
#include <cstdint>
#include <map>
#include <memory>
#include <typeindex>

namespace diorama::render {

/// Holds what effects keep from one frame to the next, one object of each type. An effect declares
/// that type in its own file. What a frame does not ask for is freed.
class Lasting {
 public:
  /// Makes it from `arguments` if the last frame had none.
  template <class State, class... Arguments>
  State& get(Arguments&&... arguments) {
    Entry& entry = entries_[typeid(State)];
    if (!entry.state) entry.state = std::make_shared<State>(std::forward<Arguments>(arguments)...);
    entry.is_used = true;
    return *static_cast<State*>(entry.state.get());
  }

  void end_frame() {
    std::erase_if(entries_, [](const auto& item) { return !item.second.is_used; });
    for (auto& [type, entry] : entries_) entry.is_used = false;
  }

  void clear() { entries_.clear(); }

 private:
  struct Entry {
    std::shared_ptr<void> state;
    bool is_used = false;
  };

  std::map<std::type_index, Entry> entries_;
};

/// Two states that take turns, by `TemporalSample::frame`. A frame reads its predecessor's and
/// writes its own, so it can be drawn again.
template <class State>
class PingPong {
 public:
  /// It still holds what it was given two frames ago, to be reused.
  State& of(uint64_t frame) {
    frames_.at(frame % 2) = frame;
    return states_.at(frame % 2);
  }

  /// Null if the frame before wrote none.
  const State* before(uint64_t frame) const {
    const uint64_t earlier = frame - 1;
    return frames_.at(earlier % 2) == earlier ? &states_.at(earlier % 2) : nullptr;
  }

 private:
  std::array<State, 2> states_;
  std::array<uint64_t, 2> frames_{UINT64_MAX, UINT64_MAX};
};

}  // namespace diorama::render

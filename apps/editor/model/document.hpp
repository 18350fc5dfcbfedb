#pragma once

#include <functional>
#include <string>
#include <vector>

#include "diorama/inspection.hpp"
#include "diorama/patch.hpp"

namespace diorama::editor {

/// A patch, to be applied or reverted.
struct Change {
  Patch patch;
  bool is_undone = false;
};

/// The scene that is being edited, with its history and its selection. Any function of the scene is
/// an edit: what it changed is found by comparison, so none needs an undo of its own.
class Document {
 public:
  using Edit = std::function<void(Scene&)>;

  explicit Document(Scene scene = {});

  const Scene& scene() const { return scene_; }
  /// A copy for other threads, which later edits leave alone.
  std::shared_ptr<const Scene> snapshot() const;

  /// One step of the history, unless it changes nothing. If it throws, it leaves no trace.
  void edit(const std::string& label, const Edit& change);
  /// The same, but it joins earlier calls with that label until `end_gesture`.
  void adjust(const std::string& label, const Edit& change);
  void end_gesture() { is_adjusting_ = false; }

  /// These are empty if there is no such step, and then `undo` or `redo` does nothing.
  std::string undo_label() const { return done_.empty() ? "" : done_.back().label; }
  std::string redo_label() const { return undone_.empty() ? "" : undone_.back().label; }
  void undo();
  void redo();

  /// Names the present contents. Undoing a step brings back the earlier name.
  uint64_t state() const { return done_.empty() ? first_state_ : done_.back().state; }
  void mark_saved(uint64_t state);
  bool is_modified() const { return state() != saved_state_; }

  /// Since the last call, in order. They keep a copy of the scene in step.
  std::vector<Change> take_changes() { return std::exchange(changes_, {}); }

  /// The one that was selected last comes last. All exist.
  const std::vector<NodeId>& selection() const { return selection_; }
  NodeId primary() const { return selection_.empty() ? NodeId() : selection_.back(); }
  void select(std::vector<NodeId> nodes);
  void toggle(NodeId node);

  /// Selects those of a node's primitives that have `material`, which may be null. If that is all
  /// or none of them, or they can deform, it selects the node.
  void select_part(NodeId node, MaterialId material);
  const std::optional<MaterialId>& part() const { return part_; }
  Selection selected() const { return {selection_, part_}; }

  std::string lock;  ///< If this is not empty, edits are refused with it.

 private:
  struct Step {
    std::string label;
    std::vector<Patch> patches;
    std::vector<NodeId> selection;  // The one to bring back.
    uint64_t state = 0;
  };

  Patch attempt(const Edit& change);
  void pass_on(const Change& change);
  void cross(std::vector<Step>& from, std::vector<Step>& to, bool is_undone);

  Scene scene_;
  Scene settled_;  // Differs from it only during an edit.
  std::vector<Step> done_;
  std::vector<Step> undone_;
  std::vector<Change> changes_;
  std::vector<NodeId> selection_;
  std::optional<MaterialId> part_;
  mutable std::shared_ptr<const Scene> snapshot_;
  uint64_t first_state_;
  uint64_t saved_state_;
  bool is_adjusting_ = false;
};

void replay(const Change& change, Scene& scene);

}  // namespace diorama::editor

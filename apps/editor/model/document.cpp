#include "model/document.hpp"

#include <algorithm>
#include <atomic>

namespace diorama::editor {
namespace {

/// No two documents share one.
uint64_t new_state() {
  static std::atomic<uint64_t> last = 0;
  return ++last;
}

}  // namespace

void replay(const Change& change, Scene& scene) {
  change.is_undone ? change.patch.revert(scene) : change.patch.apply(scene);
}

Document::Document(Scene scene)
    : scene_(std::move(scene)),
      settled_(scene_),
      first_state_(new_state()),
      saved_state_(first_state_) {}

std::shared_ptr<const Scene> Document::snapshot() const {
  if (!snapshot_) snapshot_ = std::make_shared<const Scene>(scene_);
  return snapshot_;
}

Patch Document::attempt(const Edit& change) {
  if (!lock.empty()) throw Error(lock);
  try {
    change(scene_);
  } catch (...) {
    Patch(settled_, scene_).revert(scene_);
    throw;
  }
  return {settled_, scene_};
}

void Document::pass_on(const Change& change) {
  replay(change, settled_);
  changes_.push_back(change);
  snapshot_.reset();
}

void Document::edit(const std::string& label, const Edit& change) {
  end_gesture();
  adjust(label, change);
  end_gesture();
}

void Document::adjust(const std::string& label, const Edit& change) {
  const Patch patch = attempt(change);
  if (patch.empty()) return;
  pass_on({patch});
  undone_.clear();
  if (!std::exchange(is_adjusting_, true) || undo_label() != label)
    done_.push_back({.label = label, .selection = selection_});
  done_.back().patches.push_back(patch);
  done_.back().state = new_state();
  part_ ? select_part(primary(), *part_) : select(selection_);
}

void Document::undo() { cross(done_, undone_, true); }

void Document::redo() { cross(undone_, done_, false); }

void Document::cross(std::vector<Step>& from, std::vector<Step>& to, bool is_undone) {
  end_gesture();
  if (from.empty()) return;
  Step& step = to.emplace_back(std::move(from.back()));
  from.pop_back();
  const size_t count = step.patches.size();
  for (size_t i = 0; i < count; ++i) {
    const Change change{step.patches[is_undone ? count - 1 - i : i], is_undone};
    replay(change, scene_);
    pass_on(change);
  }
  select(std::exchange(step.selection, selection_));
}

void Document::mark_saved(uint64_t state) {
  saved_state_ = state;
  end_gesture();
}

void Document::select(std::vector<NodeId> nodes) {
  std::erase_if(nodes, [&](NodeId node) { return !scene_.nodes.contains(node); });
  selection_ = std::move(nodes);
  part_.reset();
}

void Document::select_part(NodeId node, MaterialId material) {
  select({node});
  const Mesh* const mesh = primary() ? scene_.meshes.find(scene_.nodes[node].mesh) : nullptr;
  if (mesh == nullptr || std::ranges::any_of(mesh->primitives, &Primitive::can_deform)) return;
  const auto count = std::ranges::count(mesh->primitives, material, &Primitive::material);
  if (count > 0 && count < std::ssize(mesh->primitives)) part_ = material;
}

void Document::toggle(NodeId node) {
  part_.reset();
  if (std::erase(selection_, node) == 0 && scene_.nodes.contains(node)) selection_.push_back(node);
}

}  // namespace diorama::editor

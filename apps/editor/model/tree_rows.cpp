#include "model/tree_rows.hpp"

#include <algorithm>

#include <absl/strings/ascii.h>

#include "model/edits.hpp"

namespace diorama::editor {

bool contains_text(std::string_view text, std::string_view part) {
  const auto lower = [](char letter) { return absl::ascii_tolower(letter); };
  return part.empty() || !std::ranges::search(text, part, {}, lower, lower).empty();
}

const std::vector<TreeRow>& TreeRows::rows(const Document& document, const std::string& search) {
  if (state_ == document.state() && search_ == search) return rows_;
  state_ = document.state();
  search_ = search;
  rows_.clear();
  const Hierarchy& nodes = document.scene().nodes;
  if (!search.empty()) {
    for (const NodeId node : nodes.subtree({})) {
      if (contains_text(display_name(document.scene(), node), search)) rows_.push_back({node});
    }
    return rows_;
  }
  std::vector<NodeId> next_at_depth{nodes.first_child({})};
  while (!next_at_depth.empty()) {
    const NodeId node = next_at_depth.back();
    if (!node) {
      next_at_depth.pop_back();
      continue;
    }
    rows_.push_back({node, static_cast<uint32_t>(next_at_depth.size() - 1)});
    next_at_depth.back() = nodes.next_sibling(node);
    if (nodes.first_child(node) && is_open(node)) next_at_depth.push_back(nodes.first_child(node));
  }
  return rows_;
}

void TreeRows::set_open(NodeId node, bool is_open) {
  if (is_open ? open_.insert(node).second : open_.erase(node) > 0) state_ = 0;
}

void TreeRows::reveal(const Hierarchy& nodes, NodeId node) {
  while ((node = nodes.parent(node))) set_open(node, true);
}

void TreeRows::reset(const Hierarchy& nodes) {
  constexpr size_t few_rows = 12;
  open_.clear();
  state_ = 0;
  std::vector<NodeId> shown = nodes.roots();
  for (size_t i = 0; i < shown.size() && shown.size() < few_rows; ++i) {
    open_.insert(shown[i]);
    std::ranges::copy(nodes.children(shown[i]), std::back_inserter(shown));
  }
}

}  // namespace diorama::editor

#pragma once

#include <string>
#include <unordered_set>
#include <vector>

#include "model/document.hpp"

namespace diorama::editor {

struct TreeRow {
  NodeId node;
  uint32_t depth = 0;
};

/// Whether `text` holds `part`, in any case of its ASCII letters.
bool contains_text(std::string_view text, std::string_view part);

/// The scene tree as a flat list, of which a panel draws only what is in view. It is made again
/// only when something changed.
class TreeRows {
 public:
  /// The open branches; or with a `search`, each node whose name holds it.
  const std::vector<TreeRow>& rows(const Document& document, const std::string& search);

  bool is_open(NodeId node) const { return open_.contains(node); }
  void set_open(NodeId node, bool is_open);
  /// Opens the branches that lead to `node`.
  void reveal(const Hierarchy& nodes, NodeId node);
  /// Closes all but the first few levels.
  void reset(const Hierarchy& nodes);

 private:
  std::vector<TreeRow> rows_;
  std::unordered_set<NodeId> open_;
  std::string search_;
  uint64_t state_ = 0;  // Of the document, or 0 if the rows are stale.
};

}  // namespace diorama::editor

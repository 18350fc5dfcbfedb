#pragma once

#include "model/document.hpp"
#include "session/jobs.hpp"

namespace diorama::editor {

/// Facts about the document that take time to find. Asking for one starts the search, unless
/// another is under way.
class Survey {
 public:
  /// Has neither a value nor an error while it is sought.
  template <class Value>
  struct Finding {
    std::optional<Value> value;
    std::string error;
    /// The state of the document and the selection that it is for.
    std::pair<uint64_t, Selection> subject;
  };

  /// Of each kind of fault.
  static constexpr size_t most_places = 5000;

  explicit Survey(Jobs& jobs) : jobs_(jobs) {}

  /// Of the selection, or without one of the whole scene.
  const Finding<Measures>& measures(const Document& document);
  const Finding<Health>& health(const Document& document);

  /// While this is set, no search starts: a drag would outdate it at once.
  bool is_paused = false;

 private:
  template <class Value, class Find>
  const Finding<Value>& seek(Finding<Value>& finding, const Document& document,
                             const Selection& selection, const std::string& label,
                             const Find& find);

  Jobs& jobs_;
  Finding<Measures> measures_;
  Finding<Health> health_;
};

}  // namespace diorama::editor

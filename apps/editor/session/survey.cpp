#include "session/survey.hpp"

namespace diorama::editor {

template <class Value, class Find>
const Survey::Finding<Value>& Survey::seek(Finding<Value>& finding, const Document& document,
                                           const Selection& selection, const std::string& label,
                                           const Find& find) {
  constexpr const char* kind = "survey";
  const std::pair subject(document.state(), selection);
  if (finding.subject != subject) finding = {.subject = subject};
  if (finding.value || !finding.error.empty() || is_paused || jobs_.is_busy(kind)) return finding;
  const auto work = [&finding, subject, find, scene = document.snapshot()](
                        const ProgressCallback& progress) -> Jobs::Sequel {
    return [&finding, subject, value = find(*scene, progress)] {
      if (finding.subject == subject) finding.value = value;
    };
  };
  jobs_.start(kind, label, work, [&finding, subject](const std::string& message) {
    if (finding.subject == subject) finding.error = message;
  });
  return finding;
}

const Survey::Finding<Measures>& Survey::measures(const Document& document) {
  const Selection selection = document.selected();
  return seek(measures_, document, selection, "",
              [selection](const Scene& scene, const ProgressCallback& /*progress*/) {
                return measure(
                    scene, selection.nodes.empty() ? Selection{scene.nodes.roots()} : selection);
              });
}

const Survey::Finding<Health>& Survey::health(const Document& document) {
  return seek(health_, document, {}, "Health",
              [](const Scene& scene, const ProgressCallback& progress) {
                return check_health(scene, most_places, progress);
              });
}

}  // namespace diorama::editor

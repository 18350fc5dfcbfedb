#pragma once

#include <memory>
#include <string>
#include <string_view>

#pragma GCC visibility push(default)
namespace diorama {

/// What an author attached to an object, as JSON text. Diorama does not interpret it, and keeps
/// it through baking and export. It is immutable, and takes no memory of its own when empty.
class Metadata {
 public:
  Metadata() = default;
  explicit Metadata(std::string extras, std::string xmp = {}) {
    if (extras.empty() && xmp.empty()) return;
    texts_ = std::make_shared<const Texts>(Texts{std::move(extras), std::move(xmp)});
  }

  /// glTF's `extras`, or empty.
  std::string_view extras() const { return texts_ ? texts_->extras : std::string_view(); }
  /// A packet of KHR_xmp_json_ld, or empty.
  std::string_view xmp() const { return texts_ ? texts_->xmp : std::string_view(); }
  bool empty() const { return !texts_; }

  friend bool operator==(const Metadata& a, const Metadata& b) {
    return a.extras() == b.extras() && a.xmp() == b.xmp();
  }

 private:
  struct Texts {
    std::string extras;
    std::string xmp;
  };
  std::shared_ptr<const Texts> texts_;
};

}  // namespace diorama
#pragma GCC visibility pop

#pragma once

#include <optional>
#include <string>

#include <absl/functional/function_ref.h>
#include <glm/mat3x3.hpp>
#include <glm/mat4x4.hpp>
#include <nlohmann/json.hpp>

#include "base/fail.hpp"

namespace diorama::cameras {

using Json = nlohmann::json;

/// Throws `Error` with the place of the fault.
Json parse(const std::string& text);

/// The fields of one camera. Each accessor throws an `Error` that names the field if that is unfit,
/// or is missing and not optional.
class Fields {
 public:
  /// `shared` has those that `own` lacks. Both must outlive this.
  Fields(const Json& own, const Json* shared);

  bool has(const char* name) const { return find(name) != nullptr; }
  /// Whether it has `name`, unless only the shared fields do and its own have `rival`.
  bool prefers(const char* name, const char* rival) const;
  /// Whether it is true, or a number or a list with one that is not 0.
  bool is_nonzero(const char* name) const;

  std::optional<double> number(const char* name) const;
  std::optional<std::string> text(const char* name) const;
  uint32_t side(const char* name) const;
  glm::dmat3 matrix3(const char* name) const;
  /// Its last row may be left out.
  glm::dmat4 pose(const char* name) const;

  [[noreturn]] static void refuse(const char* name, std::string_view fault);
  /// Any `Error` of `work` becomes that of the field.
  static void blaming(const char* name, absl::FunctionRef<void()> work);

 private:
  const Json* find(const char* name) const;
  const Json& required(const char* name) const;
  glm::dmat4 rows(const char* name, size_t columns) const;

  const Json& own_;
  const Json* shared_;
};

}  // namespace diorama::cameras

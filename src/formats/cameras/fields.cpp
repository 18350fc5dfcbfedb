#include "formats/cameras/fields.hpp"

#include <algorithm>
#include <cmath>

namespace diorama::cameras {

Json parse(const std::string& text) try {
  // Copying a value recurses.
  const auto limit_depth = [](int depth, Json::parse_event_t /*event*/, Json& /*value*/) {
    if (depth > 64) fail("is nested too deeply to be a file of cameras");
    return true;
  };
  return Json::parse(text, limit_depth, true, true);
} catch (const Json::exception& error) {
  const std::string_view message = error.what();
  fail("is not JSON: {}", message.substr(message.find("] ") + 2, 200));
}

Fields::Fields(const Json& own, const Json* shared) : own_(own), shared_(shared) {
  if (!own.is_object()) fail("must be an object, not {}", own.type_name());
}

const Json* Fields::find(const char* name) const {
  for (const Json* object : {&own_, shared_}) {
    if (object == nullptr) continue;
    if (const auto found = object->find(name); found != object->end() && !found->is_null())
      return &*found;
  }
  return nullptr;
}

const Json& Fields::required(const char* name) const {
  const Json* const value = find(name);
  if (value == nullptr) refuse(name, "is missing");
  return *value;
}

bool Fields::prefers(const char* name, const char* rival) const {
  return has(name) && (own_.contains(name) || !own_.contains(rival));
}

bool Fields::is_nonzero(const char* name) const {
  const auto counts = [](const Json& one) { return one == true || (one.is_number() && one != 0); };
  const Json* const value = find(name);
  return value != nullptr && std::any_of(value->begin(), value->end(), counts);
}

std::optional<double> Fields::number(const char* name) const {
  const Json* const value = find(name);
  if (value == nullptr) return std::nullopt;
  if (!value->is_number()) refuse(name, "must be a number");
  return value->get<double>();
}

std::optional<std::string> Fields::text(const char* name) const {
  const Json* const value = find(name);
  if (value == nullptr) return std::nullopt;
  if (!value->is_string()) refuse(name, "must be text");
  return value->get<std::string>();
}

uint32_t Fields::side(const char* name) const {
  constexpr double longest = 65536;
  const Json& value = required(name);
  const double pixels = value.is_number() ? value.get<double>() : 0;
  if (!(pixels >= 1 && pixels <= longest) || pixels != std::floor(pixels))
    refuse(name, fmt::format("must be a whole number from 1 to {}", longest));
  return static_cast<uint32_t>(pixels);
}

glm::dmat4 Fields::rows(const char* name, size_t columns) const {
  const Json& value = required(name);
  const auto is_row = [&](const Json& row) {
    return row.is_array() && row.size() == columns &&
           std::all_of(row.begin(), row.end(), [](const Json& one) { return one.is_number(); });
  };
  if (!value.is_array() || value.size() < 3 || value.size() > columns ||
      !std::all_of(value.begin(), value.end(), is_row)) {
    refuse(name, fmt::format("must be {0} rows of {0} numbers", columns));
  }
  glm::dmat4 matrix(1);
  for (glm::length_t cell = 0; cell < static_cast<glm::length_t>(value.size() * columns); ++cell) {
    const auto [row, column] = std::div(cell, static_cast<glm::length_t>(columns));
    matrix[column][row] = value[row][column].get<double>();
  }
  return matrix;
}

glm::dmat3 Fields::matrix3(const char* name) const { return rows(name, 3); }

glm::dmat4 Fields::pose(const char* name) const { return rows(name, 4); }

void Fields::refuse(const char* name, std::string_view fault) { fail("'{}' {}", name, fault); }

void Fields::blaming(const char* name, absl::FunctionRef<void()> work) try {
  work();
} catch (const Error& error) {
  fail("'{}': {}", name, error.what());
}

}  // namespace diorama::cameras

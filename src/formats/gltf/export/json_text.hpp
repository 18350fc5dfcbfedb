#pragma once

#include <string>
#include <string_view>
#include <vector>

#include <glm/fwd.hpp>

namespace diorama::gltf {

/// A JSON value as finished text. Building a document from these takes no tree, which matters at
/// a million nodes. The default one is absent.
class JsonText {
 public:
  JsonText() = default;
  JsonText(bool flag) : text_(flag ? "true" : "false") {}
  JsonText(int number) : text_(std::to_string(number)) {}
  JsonText(uint32_t number) : text_(std::to_string(number)) {}
  JsonText(size_t number) : text_(std::to_string(number)) {}
  /// Numbers read back exactly. One that is not finite throws `Error`.
  JsonText(float number);
  JsonText(double number);
  /// Bytes that are not UTF-8 are taken as Latin-1.
  JsonText(std::string_view text);
  JsonText(const std::string& text) : JsonText(std::string_view(text)) {}
  JsonText(const char* text) : JsonText(std::string_view(text)) {}
  template <glm::length_t N, class T>
  JsonText(const glm::vec<N, T>& vector) {
    for (glm::length_t i = 0; i < N; ++i) push(vector[i]);
  }

  /// Absent if `json` is empty. Throws `Error` if it is not JSON.
  static JsonText parsed(std::string_view json);
  static JsonText empty_object();

  /// These turn an absent value into an object or an array. An absent `value` adds nothing.
  JsonText& set(std::string_view key, const JsonText& value);
  JsonText& push(const JsonText& value);

  template <class T>
  JsonText& set_unless(std::string_view key, const T& value,
                       const std::type_identity_t<T>& default_value) {
    return value == default_value ? *this : set(key, value);
  }

  explicit operator bool() const { return !text_.empty(); }
  const std::string& text() const { return text_; }
  JsonText or_empty_object() const { return *this ? *this : empty_object(); }

 private:
  void open(char bracket);

  std::string text_;
};

/// One of a document's arrays, whose rows are known by their index.
class JsonRows {
 public:
  uint32_t add(const JsonText& row) {
    rows_.push(row.or_empty_object());
    return count_++;
  }
  const JsonText& text() const { return rows_; }

 private:
  JsonText rows_;
  uint32_t count_ = 0;
};

}  // namespace diorama::gltf

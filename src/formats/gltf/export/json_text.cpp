#include "formats/gltf/export/json_text.hpp"

#include <cmath>

#include "base/fail.hpp"
#include "formats/encoding.hpp"
#include "formats/gltf/json.hpp"

namespace diorama::gltf {
namespace {

template <class Number>
std::string number_text(Number number) {
  if (!std::isfinite(number))
    fail(ErrorKind::unsupported, "glTF cannot hold the number {}", number);
  return fmt::format("{}", number);
}

}  // namespace

JsonText::JsonText(float number) : text_(number_text(number)) {}

JsonText::JsonText(double number) : text_(number_text(number)) {}

JsonText::JsonText(std::string_view text) : text_("\"") {
  const bool is_unicode = is_utf8(text);
  for (const char character : text) {
    const auto byte = static_cast<unsigned char>(character);
    if (byte < 0x20 || (byte >= 0x80 && !is_unicode)) {
      text_ += fmt::format("\\u{:04x}", byte);
      continue;
    }
    if (character == '"' || character == '\\') text_ += '\\';
    text_ += character;
  }
  text_ += '"';
}

JsonText JsonText::parsed(std::string_view json) {
  JsonText value;
  if (!json.empty()) value.text_ = JsonDocument(json, 0).root().dump();
  return value;
}

JsonText JsonText::empty_object() {
  JsonText value;
  value.text_ = "{}";
  return value;
}

JsonText& JsonText::set(std::string_view key, const JsonText& value) {
  if (!value) return *this;
  open('{');
  text_.append(JsonText(key).text_).append(":").append(value.text_).append("}");
  return *this;
}

JsonText& JsonText::push(const JsonText& value) {
  if (!value) return *this;
  open('[');
  text_.append(value.text_).append("]");
  return *this;
}

/// Makes ready for another member, by starting the brackets or turning the last into a comma.
void JsonText::open(char bracket) {
  if (text_.size() <= 2) {
    text_ = bracket;
  } else {
    text_.back() = ',';
  }
}

}  // namespace diorama::gltf

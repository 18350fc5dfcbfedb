#include "formats/gltf/json.hpp"

#include <algorithm>
#include <bit>
#include <cmath>
#include <limits>

#include <simdjson.h>

#include "base/fail.hpp"
#include "base/memory.hpp"
#include "formats/encoding.hpp"

namespace diorama::gltf {
namespace {

namespace dom = simdjson::dom;

/// Finding a member is linear, and one object may be consulted once for each reference to it.
constexpr size_t most_members = 1024;

dom::element element_of(const std::array<uintptr_t, 2>& handle) {
  return std::bit_cast<dom::element>(handle);
}

std::array<uintptr_t, 2> handle_of(dom::element element) {
  using Handle = std::array<uintptr_t, 2>;
  return element.is_null() ? Handle{} : std::bit_cast<Handle>(element);
}

/// Quicker than `memcmp` for glTF's short keys, many of which start alike.
bool same_key(std::string_view a, std::string_view b) {
  return a.size() == b.size() && std::equal(a.rbegin(), a.rend(), b.rbegin());
}

double check_fits_float(double number, const Json& place) {
  if (std::abs(number) > std::numeric_limits<float>::max()) {
    fail("{} holds {}, which is too large for a 32-bit float", place.name(), number);
  }
  return number;
}

std::string_view explain(simdjson::error_code error, std::string_view text) {
  if (error == simdjson::MEMALLOC || error == simdjson::CAPACITY) return "is too large";
  if (error == simdjson::DEPTH_ERROR) return "is nested too deeply";
  if (!text.ends_with('}')) return "does not end with '}', so it is truncated or damaged";
  if (error == simdjson::NUMBER_ERROR) return "holds a malformed or infinite number";
  if (error == simdjson::STRING_ERROR) return "holds a string with a bad backslash escape";
  if (error == simdjson::UNESCAPED_CHARS) return "holds a string with a raw control character";
  return "is malformed; look for a stray or missing comma, quote or bracket, or a NaN";
}

/// Page faults would otherwise take most of the parsing time. The parser's own allocation will
/// report any failure here.
void allocate(dom::parser& parser, dom::document& document, size_t text_size) {
  constexpr size_t least_worthwhile = size_t{1} << 20;
  if (text_size < least_worthwhile || parser.allocate(text_size) != simdjson::SUCCESS ||
      document.allocate(text_size) != simdjson::SUCCESS) {
    return;
  }
  // Each of these arrays has at least one element for each byte of text.
  prefer_huge_pages(parser.implementation->structural_indexes.get(), text_size * sizeof(uint32_t));
  prefer_huge_pages(document.tape.get(), text_size * sizeof(uint64_t));
  prefer_huge_pages(document.string_buf.get(), text_size);
}

}  // namespace

template <class T>
T Json::get(std::string_view description) const {
  T value{};
  if (element_of(handle_).get(value) != simdjson::SUCCESS) {
    fail("{} is not {}", name(), description);
  }
  return value;
}

Json Json::operator[](std::string_view key) const {
  Json member = *this;
  member.handle_ = {};
  member.key_ = key;
  if (!*this) return member;
  const auto object = get<dom::object>("an object");
  if (object.size() > most_members) fail("{} has more than {} members", name(), most_members);
  for (auto field = object.begin(), end = object.end(); field != end; ++field) {
    if (same_key(field.key(), key)) member.handle_ = handle_of(field.value());
  }
  return member;
}

Json Json::required() const {
  if (!*this) fail("{} is missing", name());
  return *this;
}

bool Json::is_object() const { return *this && element_of(handle_).is_object(); }

bool Json::is_number() const { return *this && element_of(handle_).is_number(); }

bool Json::boolean(bool fallback) const {
  if (is_number()) return number(0) != 0;
  return *this ? get<bool>("true or false") : fallback;
}

std::string_view Json::text(std::string_view fallback) const {
  return *this ? get<std::string_view>("a string") : fallback;
}

uint64_t Json::integer(uint64_t fallback) const {
  if (!*this) return fallback;
  const auto value = get<double>("a number");
  if (value < 0 || value > 0x1p53 || value != static_cast<double>(static_cast<int64_t>(value))) {
    fail("{} holds {}, which is not a whole number from 0 to 2^53", name(), value);
  }
  return static_cast<uint64_t>(value);
}

float Json::number(float fallback) const {
  return *this ? static_cast<float>(check_fits_float(get<double>("a number"), *this)) : fallback;
}

void Json::read_numbers(std::span<double> out) const {
  if (!*this) return;
  const auto array = get<dom::array>("an array");
  if (array.size() != out.size()) {
    fail("{} has {} elements instead of {}", name(), array.size(), out.size());
  }
  auto number = out.begin();
  for (const dom::element element : array) {
    if (element.get(*number) != simdjson::SUCCESS) fail("{} holds more than numbers", name());
    check_fits_float(*number++, *this);
  }
}

std::vector<std::string_view> Json::keys() const {
  std::vector<std::string_view> result;
  if (!*this) return result;
  for (const auto field : get<dom::object>("an object")) result.push_back(field.key);
  return result;
}

std::string Json::dump() const { return *this ? simdjson::to_string(element_of(handle_)) : ""; }

std::string Json::name() const {
  std::string result = key_.empty() ? "" : fmt::format("'{}'", key_);
  if (row_.noun == nullptr) return result.empty() ? "the JSON" : result;
  result += fmt::format("{}{} {}", result.empty() ? "" : " of ", row_.noun, row_.index);
  if (inner_row_.noun != nullptr)
    result += fmt::format(" {} {}", inner_row_.noun, inner_row_.index);
  return result;
}

JsonArray::JsonArray(const Json& array, const char* noun) : array_(array), noun_(noun) {
  if (!array) return;
  const auto elements = array.get<dom::array>("an array");
  handles_.reserve(elements.size());
  for (const dom::element element : elements) handles_.push_back(handle_of(element));
}

Json JsonArray::operator[](size_t index) const {
  Json element = array_;
  element.handle_ = handles_[index];
  if (noun_ != nullptr) {
    (element.row_.noun == nullptr ? element.row_ : element.inner_row_) = {noun_, index};
    element.key_ = {};
  }
  return element;
}

size_t JsonArray::index_of(const Json& reference) const {
  const uint64_t index = reference.integer();
  if (index >= size()) {
    fail("{} refers to {} {}, but the file has {}", reference.name(), noun_, index, size());
  }
  return index;
}

std::optional<size_t> JsonArray::optional_index_of(const Json& reference) const {
  if (reference.number(-1) == -1) return std::nullopt;
  return index_of(reference);
}

struct JsonDocument::Parsed {
  dom::document document;
};

JsonDocument::JsonDocument(std::string_view text, size_t spare_bytes)
    : parsed_(std::make_unique<Parsed>()) {
  const bool needs_copy = spare_bytes < simdjson::SIMDJSON_PADDING;
  dom::parser parser;
  allocate(parser, parsed_->document, text.size());
  simdjson::error_code error =
      parser.parse_into_document(parsed_->document, text.data(), text.size(), needs_copy).error();
  if (error == simdjson::UTF8_ERROR) {
    was_western_ = true;
    error = parser.parse_into_document(parsed_->document, utf8_or_western(text)).error();
  }
  if (error != simdjson::SUCCESS) fail("the JSON {}", explain(error, text));
}

JsonDocument::~JsonDocument() = default;

Json JsonDocument::root() const {
  Json root;
  root.handle_ = handle_of(parsed_->document.root());
  return root;
}

}  // namespace diorama::gltf

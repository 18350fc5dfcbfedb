#pragma once

#include <array>
#include <cstddef>
#include <cstdint>
#include <memory>
#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include <glm/ext/vector_float4.hpp>

#include "diorama/bulk_allocator.hpp"

namespace diorama::gltf {

/// A value in a `JsonDocument`, which must outlive it. It remembers where it came from without
/// building a string, so each read can throw an `Error` that names the place.
///
/// A missing member and a `null` are both absent. Members of an absent value are absent too, and
/// reading one gives the fallback. Reading a value of the wrong type throws.
class Json {
 public:
  explicit operator bool() const { return handle_ != Handle{}; }

  /// `key` must outlive the result. Of repeated keys, the last counts.
  Json operator[](std::string_view key) const;
  Json extension(std::string_view name) const { return (*this)["extensions"][name]; }
  /// Throws if absent.
  Json required() const;

  bool is_object() const;
  bool is_number() const;

  bool boolean(bool fallback) const;
  std::string_view text(std::string_view fallback = {}) const;
  /// A whole number from 0 to 2^53, however it is written.
  uint64_t integer(uint64_t fallback) const;
  uint64_t integer() const { return required().integer(0); }
  /// Here and below, a number that a float cannot hold throws.
  float number(float fallback) const;
  /// Fills `out` from an array of the same length, or leaves it alone if absent.
  void read_numbers(std::span<double> out) const;

  template <glm::length_t N, class T>
  glm::vec<N, T> vector(const glm::vec<N, T>& fallback) const {
    std::array<double, N> numbers{};
    for (glm::length_t i = 0; i < N; ++i) numbers[i] = fallback[i];
    read_numbers(numbers);
    glm::vec<N, T> result{};
    for (glm::length_t i = 0; i < N; ++i) result[i] = static_cast<T>(numbers[i]);
    return result;
  }

  /// An object's keys, in order.
  std::vector<std::string_view> keys() const;
  /// The value as compact JSON text, or empty if it is absent.
  std::string dump() const;

  /// Such as "accessor 12", "mesh 3 primitive 0" or "'count' of accessor 12".
  std::string name() const;

 private:
  friend class JsonArray;
  friend class JsonDocument;

  /// The bits of a simdjson element, whose header is too costly to include everywhere.
  using Handle = std::array<uintptr_t, 2>;
  struct Row {
    const char* noun = nullptr;
    size_t index = 0;
  };

  template <class T>
  T get(std::string_view description) const;

  Handle handle_{};
  Row row_;
  Row inner_row_;
  std::string_view key_;
};

/// An array with constant-time indexing. An absent array is empty.
class JsonArray {
 public:
  /// Messages call an element "`noun` 3", or by the name of `array` if there is no noun.
  explicit JsonArray(const Json& array, const char* noun = nullptr);

  size_t size() const { return handles_.size(); }
  bool empty() const { return handles_.empty(); }
  Json operator[](size_t index) const;

  /// The element that the integer `reference` names. Throws if it is absent or out of range.
  size_t index_of(const Json& reference) const;
  /// The same for a reference that may be absent, or -1, as some exporters write for "none".
  std::optional<size_t> optional_index_of(const Json& reference) const;

  /// Calls `visit(Json)` with each element.
  template <class Visit>
  void for_each(const Visit& visit) const {
    for (size_t index = 0; index < size(); ++index) visit((*this)[index]);
  }

 private:
  Json array_;
  const char* noun_;
  BulkVector<Json::Handle> handles_;
};

/// Parsed JSON. Any number of threads may read it.
class JsonDocument {
 public:
  /// Throws `Error` for invalid JSON. If a few `spare_bytes` after `text` may be read, it is parsed
  /// without a copy. The document does not refer to `text` afterwards.
  JsonDocument(std::string_view text, size_t spare_bytes);
  ~JsonDocument();
  JsonDocument(const JsonDocument&) = delete;
  JsonDocument& operator=(const JsonDocument&) = delete;

  Json root() const;
  /// Whether the text was not UTF-8, and was read as Windows-1252 instead.
  bool was_western() const { return was_western_; }

 private:
  struct Parsed;
  std::unique_ptr<Parsed> parsed_;
  bool was_western_ = false;
};

}  // namespace diorama::gltf

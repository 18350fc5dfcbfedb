#pragma once

#include "base/bytes.hpp"
#include "formats/baked/records.hpp"
#include "formats/budget.hpp"

namespace diorama::baked {

/// The mirror of `RecordWriter`. A checksum proves nothing about who wrote a file, so every
/// length, id and enum is checked.
class RecordReader {
 public:
  /// Ids name rows of `scene`, whose tables must have been read before the records that use them.
  RecordReader(std::span<const std::byte> records, Bytes arrays, const Scene& scene, Budget& budget)
      : rest_(records), arrays_(std::move(arrays)), scene_(scene), budget_(budget) {}

  /// Fields beyond the end of the record keep their values.
  void operator()(auto&... values) { ((rest_.empty() ? void() : read(values)), ...); }

  /// Reads a list, handing each item to `add`.
  template <class T, class Add>
  void read_each(const Add& add) {
    if (rest_.empty()) return;
    for (auto count = next<uint32_t>(); count > 0; --count) {
      budget_.allocate(sizeof(T));
      add(next<T>());
    }
  }

 private:
  template <class T>
  T next() {
    T value{};
    read(value);
    return value;
  }

  std::span<const std::byte> take(size_t size) {
    if (size > rest_.size()) fail("a field runs past the end of its record");
    return std::exchange(rest_, rest_.subspan(size)).first(size);
  }

  template <class T>
  void read(T& value) {
    if constexpr (std::is_arithmetic_v<T>) {
      value = load_unaligned<T>(take(sizeof(T)).data());
    } else if constexpr (std::is_enum_v<T>) {
      const auto number = next<std::underlying_type_t<T>>();
      value = T{number};
      const auto [first, last] = range_of(value);
      if (value < first || value > last) fail("a field has the unknown value {}", number);
    } else {
      const std::span<const std::byte> record = take(next<uint32_t>());
      const std::span<const std::byte> after = std::exchange(rest_, record);
      fields(*this, value);
      rest_ = after;
    }
  }
  void read(bool& flag) { flag = next<uint8_t>() != 0; }
  template <glm::length_t N, class T>
  void read(glm::vec<N, T>& vector) {
    vector = load_unaligned<glm::vec<N, T>>(take(sizeof(vector)).data());
  }
  void read(glm::quat& q) {
    const auto xyzw = next<glm::vec4>();
    q = {xyzw.w, xyzw.x, xyzw.y, xyzw.z};
  }
  void read(std::string& text) { text = as_text(take(next<uint32_t>())); }
  void read(std::filesystem::path& path) { path = next<std::string>(); }
  void read(Metadata& metadata) { metadata = Metadata{next<std::string>(), next<std::string>()}; }

  template <class T>
  void read(std::vector<T>& items) {
    read_each<T>([&](T item) { items.push_back(std::move(item)); });
  }
  template <class Row>
  void read(Table<Row>& table) {
    read_each<Row>([&](Row row) { table.add(std::move(row)); });
  }
  template <class Row>
  void read(Id<Row>& id) {
    const auto& table = table_of(scene_, id);
    const auto number = next<uint32_t>();
    if (number > table.size()) fail("a record names row {} of a table of {}", number, table.size());
    id = table.id_at(number - 1);
  }
  void read(Target& target) {
    constexpr std::array<Target, 4> kinds{NodeId(), LightId(), CameraId(), MaterialId()};
    const auto kind = next<uint8_t>();
    if (kind >= kinds.size()) fail("a channel has the unknown kind of target {}", kind);
    target = kinds.at(kind);
    std::visit([this](auto& id) { this->read(id); }, target);
  }
  template <class T>
  void read(SharedArray<T>& array) {
    const auto offset = next<uint64_t>();
    const auto count = next<uint64_t>();
    if (offset % 16 != 0 || offset > arrays_.size() ||
        count > (arrays_.size() - offset) / sizeof(T)) {
      fail("an array of {} elements at byte {} lies outside the file's data", count, offset);
    }
    if (count > 0)
      array = {arrays_.owner(), view_as<T>(arrays_.span().subspan(offset, count * sizeof(T)))};
  }

  std::span<const std::byte> rest_;  // Of the innermost record.
  Bytes arrays_;
  const Scene& scene_;
  Budget& budget_;
};

}  // namespace diorama::baked

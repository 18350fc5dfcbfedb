#pragma once

#include <map>

#include "base/bytes.hpp"
#include "base/fail.hpp"
#include "formats/baked/records.hpp"

namespace diorama::baked {

/// Turns records into bytes. Arrays go to a separate section, where they can be used in place.
class RecordWriter {
 public:
  /// Ids are written as positions among the rows of `scene`'s tables.
  explicit RecordWriter(const Scene& scene)
      : numbers_(number(scene.textures), number(scene.materials), number(scene.meshes),
                 number(scene.lights), number(scene.cameras), number(scene.skins),
                 number(scene.flipbooks),
                 number(scene.nodes.subtree({}), scene.nodes.slot_count())) {}

  void operator()(const auto&... values) { (write(values), ...); }

  /// What has been written since the last call.
  Bytes take_records() {
    const auto owner = std::make_shared<const std::string>(std::exchange(bytes_, {}));
    return {owner, std::as_bytes(std::span(*owner))};
  }
  std::vector<Bytes> take_arrays() { return std::move(arrays_); }

 private:
  template <class Row>
  using Numbers = std::vector<std::pair<Id<Row>, uint32_t>>;  // By slot.

  template <class Row>
  static Numbers<Row> number(const std::vector<Id<Row>>& ids, size_t slot_count) {
    Numbers<Row> numbers(slot_count);
    uint32_t next = 1;
    for (const Id<Row> id : ids) numbers[id.slot] = {id, next++};
    return numbers;
  }
  template <class Row>
  static Numbers<Row> number(const Table<Row>& table) {
    return number(table.ids(), table.slot_count());
  }

  void append(std::span<const std::byte> bytes) { bytes_ += as_text(bytes); }
  void write_size(size_t size) { write(checked_size(size)); }
  static uint32_t checked_size(size_t size) {
    if (size > UINT32_MAX) fail("a record of {} bytes or items is too large to store", size);
    return static_cast<uint32_t>(size);
  }

  template <class T>
  void write(const T& value) {
    if constexpr (std::is_arithmetic_v<T> || std::is_enum_v<T>) {
      append(bytes_of(value));
    } else {
      const size_t start = bytes_.size();
      write_size(0);
      fields(*this, value);
      const uint32_t size = checked_size(bytes_.size() - start - sizeof(uint32_t));
      std::memcpy(&bytes_[start], &size, sizeof(size));
    }
  }
  template <glm::length_t N, class T>
  void write(const glm::vec<N, T>& vector) {
    append(bytes_of(vector));
  }
  void write(const glm::quat& q) { write(glm::vec4(q.x, q.y, q.z, q.w)); }
  void write(std::string_view text) {
    write_size(text.size());
    append(std::as_bytes(std::span(text)));
  }
  void write(const std::string& text) { write(std::string_view(text)); }
  void write(const std::filesystem::path& path) { write(path.native()); }
  void write(const Metadata& metadata) { (*this)(metadata.extras(), metadata.xmp()); }

  template <class T>
  void write(const std::vector<T>& items) {
    write_size(items.size());
    for (const T& item : items) write(item);
  }
  template <class Row>
  void write(const Table<Row>& table) {
    write_size(table.size());
    for (const Id<Row> id : table.ids()) write(table[id]);
  }
  template <class Row>
  void write(const Id<Row>& id) {
    const auto& numbers = std::get<Numbers<Row>>(numbers_);
    write(id.slot < numbers.size() && numbers[id.slot].first == id ? numbers[id.slot].second : 0U);
  }
  void write(const Target& target) {
    write(static_cast<uint8_t>(target.index()));
    std::visit([this](auto id) { this->write(id); }, target);
  }
  template <class T>
  void write(const SharedArray<T>& array) {
    write(array.empty() ? 0 : place(share_bytes(array)));
    write(uint64_t{array.size()});
  }

  /// Returns the array's offset. One that several records share is stored once.
  uint64_t place(const Bytes& array) {
    constexpr uint64_t array_alignment = 16;
    static const Bytes zeros = std::vector<std::byte>(array_alignment);
    const uint64_t offset = round_up(arrays_size_, array_alignment);
    const auto [found, is_new] = offsets_.try_emplace({array.data(), array.size()}, offset);
    if (!is_new) return found->second;
    if (offset > arrays_size_) arrays_.push_back(zeros.slice(0, offset - arrays_size_));
    arrays_.push_back(array);
    arrays_size_ = offset + array.size();
    return offset;
  }

  std::tuple<Numbers<Texture>, Numbers<Material>, Numbers<Mesh>, Numbers<Light>, Numbers<Camera>,
             Numbers<Skin>, Numbers<Flipbook>, Numbers<Node>>
      numbers_;
  std::string bytes_;
  std::vector<Bytes> arrays_;
  uint64_t arrays_size_ = 0;
  std::map<std::pair<const std::byte*, size_t>, uint64_t> offsets_;
};

}  // namespace diorama::baked

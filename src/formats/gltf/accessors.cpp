#include "formats/gltf/accessors.hpp"

#include <atomic>
#include <bit>
#include <cmath>

#include "base/parallel.hpp"
#include "formats/gltf/components.hpp"
#include "formats/text.hpp"

namespace diorama::gltf {
namespace {

constexpr size_t elements_per_task = size_t{1} << 17;

template <class Element>
constexpr bool is_index = std::is_same_v<Element, uint32_t>;

template <class Element>
ComponentType read_component_type(const Json& owner) {
  const Json json = owner["componentType"];
  const uint64_t code = json.integer();
  const ComponentType last = is_index<Element> ? ComponentType::uint32 : ComponentType::float32;
  if (code < static_cast<uint64_t>(ComponentType::int8) || code > static_cast<uint64_t>(last)) {
    fail("{} is {}, which is no {} type", json.name(), code, is_index<Element> ? "index" : "known");
  }
  return static_cast<ComponentType>(code);
}

template <std::same_as<glm::mat4> Element>
ElementFormat read_format(const Json& accessor, const Json& reference) {
  if (accessor["type"].text() != "MAT4") fail("{} needs a MAT4", reference.name());
  return {read_component_type<Element>(accessor), width_of<Element>};
}

template <class Element>
ElementFormat read_format(const Json& accessor, const Json& reference) {
  constexpr std::array<std::string_view, 4> types = {"SCALAR", "VEC2", "VEC3", "VEC4"};
  constexpr size_t width = width_of<Element>;
  const std::string_view type = accessor["type"].required().text();
  const size_t components = std::ranges::find(types, type) - types.begin() + 1;
  const size_t least = std::min<size_t>(width, 3);
  const size_t most = width == 1 ? 1 : types.size();
  if (components < least || components > most) {
    fail("{} needs a {}, but {} has the type {}", reference.name(), types[width - 1],
         accessor.name(), quote(type));
  }
  // Colours and tangents are fractions even where the exporter forgot to say so.
  const bool normalized = width == 4 || accessor["normalized"].boolean(false);
  return {read_component_type<Element>(accessor), components, normalized};
}

bool all_finite(std::span<const float> numbers) {
  constexpr uint32_t exponent = 0x7F800000;
  std::atomic<bool> finite = true;
  parallel_chunks(numbers.size(), elements_per_task, [&](size_t begin, size_t end) {
    uint32_t found = 0;  // With no early exit, the loop vectorises.
    for (const float number : numbers.subspan(begin, end - begin)) {
      found |= (std::bit_cast<uint32_t>(number) & exponent) == exponent;
    }
    if (found != 0) finite = false;
  });
  return finite;
}

template <class Element>
void decode(const StoredElements& stored, std::span<Element> out) {
  parallel_chunks(stored.count, elements_per_task, [&](size_t begin, size_t end) {
    decode_elements(stored.bytes.data() + begin * stored.stride, stored.stride, stored.format,
                    out.subspan(begin, end - begin));
  });
}

template <class Element>
bool can_alias(const StoredElements& stored) {
  constexpr ComponentType type = is_index<Element> ? ComponentType::uint32 : ComponentType::float32;
  return stored.format.type == type && stored.format.components == width_of<Element> &&
         stored.stride == sizeof(Element) &&
         reinterpret_cast<uintptr_t>(stored.bytes.data()) % alignof(Element) == 0;
}

/// Reads one accessor.
class AccessorReader {
 public:
  AccessorReader(const Document& document, const Buffers& buffers, const Json& accessor)
      : document_(document), budget_(document.context.budget), buffers_(buffers), json_(accessor) {}

  template <class Element>
  SharedArray<Element> read(const ElementFormat& format) const {
    const size_t count = read_count(json_);
    if (count == 0) return {};
    const Json sparse = json_["sparse"];
    std::optional<StoredElements> stored;
    if (json_["bufferView"]) {
      stored = locate(json_, count, format, /*may_interleave=*/!is_index<Element>);
    } else {
      check_plausible(count);
    }

    if (stored && !sparse && can_alias<Element>(*stored)) {
      budget_.visit(stored->bytes.size());
      return made_finite<Element>({stored->bytes.owner(), view_as<Element>(stored->bytes.span())});
    }
    budget_.allocate(count * sizeof(Element));
    return made_finite(SharedArray<Element>::build(count, [&](std::span<Element> out) {
      if (stored) {
        decode(*stored, out);
      } else {
        std::ranges::fill(out, blank_element<Element>(format));
      }
      if (sparse) substitute(sparse, format, out);
    }));
  }

  template <class Element>
  SharedArray<Element> convert(StoredElements stored, bool normalized) const {
    stored.format.normalized = normalized;
    if (can_alias<Element>(stored)) {
      return made_finite<Element>({stored.bytes.owner(), view_as<Element>(stored.bytes.span())});
    }
    budget_.visit(stored.count * sizeof(Element));
    return made_finite(SharedArray<Element>::build(
        stored.count, [&](std::span<Element> out) { decode(stored, out); }));
  }

 private:
  static size_t read_count(const Json& owner) {
    const uint64_t count = owner["count"].integer();
    if (count > UINT32_MAX) fail("{} is {}, which is 2^32 or more", owner["count"].name(), count);
    return count;
  }

  /// Nothing backs the count of an accessor of zeros, but it goes with other attributes, and those
  /// take at least a byte a vertex.
  void check_plausible(size_t count) const {
    constexpr size_t always_allowed = size_t{1} << 16;
    if (count > always_allowed + budget_.input()) {
      fail("{} claims {} elements but has no buffer view", json_.name(), count);
    }
  }

  /// Finds `count` elements, one or more, through the `bufferView` and `byteOffset` of `source`.
  StoredElements locate(const Json& source, size_t count, const ElementFormat& format,
                        bool may_interleave) const {
    const BufferView view = buffers_.view(source["bufferView"]);
    const size_t size = format.size();
    const size_t stride = may_interleave && view.stride != 0 ? view.stride : size;
    if (stride < size) {
      fail("{} has elements of {} bytes, but buffer view {} has a stride of {}", json_.name(), size,
           view.index, stride);
    }
    // The offset is at most 2^53, the stride below 2^16 and the count below 2^32: no overflow.
    const uint64_t begin = source["byteOffset"].integer(0);
    const uint64_t end = begin + stride * (count - 1) + size;
    if (end > view.bytes.size()) {
      fail("{} reads bytes {}..{} of buffer view {}, which has {}", json_.name(), begin, end,
           view.index, view.bytes.size());
    }
    return {view.bytes.slice(begin, end - begin), stride, count, format};
  }

  template <class Element>
  std::vector<Element> read_packed(const Json& source, size_t count, ElementFormat format) const {
    const StoredElements stored = locate(source, count, format, /*may_interleave=*/false);
    std::vector<Element> elements(count);
    decode(stored, std::span(elements));
    return elements;
  }

  template <class Element>
  void substitute(const Json& sparse, const ElementFormat& format, std::span<Element> out) const {
    const size_t count = read_count(sparse);
    if (count == 0) return;
    if (count > out.size()) {
      fail("{} has {} sparse values for {} elements", json_.name(), count, out.size());
    }
    const Json indices = sparse["indices"].required();
    const auto places =
        read_packed<uint32_t>(indices, count, {read_component_type<uint32_t>(indices)});
    const auto values = read_packed<Element>(sparse["values"].required(), count, format);
    for (size_t i = 0; i < count; ++i) {
      if (places[i] >= out.size()) {
        fail("{} has the sparse index {}, but only {} elements", json_.name(), places[i],
             out.size());
      }
      out[places[i]] = values[i];
    }
  }

  template <class Element>
  SharedArray<Element> made_finite(SharedArray<Element> elements) const {
    const auto numbers = view_as<float>(std::as_bytes(elements.span()));
    if (is_index<Element> || all_finite(numbers)) return elements;
    document_.warn("{} holds NaN or infinity; using 0 there", json_.name());
    budget_.allocate(numbers.size_bytes());
    return SharedArray<Element>::build(elements.size(), [&](std::span<Element> out) {
      std::ranges::transform(numbers, writable_as<float>(std::as_writable_bytes(out)).begin(),
                             [](float number) { return std::isfinite(number) ? number : 0.0F; });
    });
  }

  const Document& document_;
  Budget& budget_;
  const Buffers& buffers_;
  const Json& json_;
};

}  // namespace

Accessors::Accessors(const Document& document, const Buffers& buffers)
    : document_(document), buffers_(buffers), decoded_(document.accessors.size()) {}

template <class Element>
SharedArray<Element> Accessors::read(const Json& reference, Integers integers) {
  const std::optional<size_t> index = document_.accessors.optional_index_of(reference);
  if (!index) return {};
  const std::scoped_lock lock(locks_[*index % locks_.size()]);
  Decoded& decoded = decoded_[*index];
  if (!std::holds_alternative<SharedArray<Element>>(decoded)) {
    const Json accessor = document_.accessors[*index];
    ElementFormat format = read_format<Element>(accessor, reference);
    if (integers == Integers::whole) format.normalized = false;
    const AccessorReader reader(document_, buffers_, accessor);
    const auto supplied = supplied_.find(*index);
    decoded = supplied == supplied_.end()
                  ? reader.read<Element>(format)
                  : reader.convert<Element>(supplied->second, format.normalized);
  }
  return std::get<SharedArray<Element>>(decoded);
}

template SharedArray<uint32_t> Accessors::read(const Json&, Integers);
template SharedArray<float> Accessors::read(const Json&, Integers);
template SharedArray<glm::vec2> Accessors::read(const Json&, Integers);
template SharedArray<glm::vec3> Accessors::read(const Json&, Integers);
template SharedArray<glm::mat4> Accessors::read(const Json&, Integers);
template SharedArray<glm::vec4> Accessors::read(const Json&, Integers);

}  // namespace diorama::gltf

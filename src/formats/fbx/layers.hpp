#pragma once

#include "formats/fbx/values.hpp"

namespace diorama::fbx {

/// One corner of a mesh, by each of the numbers that a layer may go by.
struct CornerPlace {
  uint32_t corner = 0;
  uint32_t point = 0;  ///< Its control point.
  uint32_t polygon = 0;
};

/// A `LayerElement`: one attribute of a mesh, of `Width` numbers.
template <int Width, class Number = float>
class Layer {
 public:
  using Element = glm::vec<Width, Number>;

  Layer() = default;

  /// `values` and `indices` name the arrays within `element`, which may be an empty record.
  Layer(const Record& element, std::string_view values, std::string_view indices, Budget& budget)
      : numbers_(read_numbers<Number>(element[values], budget)) {
    const std::string_view mapping = first_value(element["MappingInformationType"]).text;
    if (mapping == "ByPolygonVertex") key_ = &CornerPlace::corner;
    if (mapping == "ByPolygon") key_ = &CornerPlace::polygon;
    if (mapping.starts_with("ByVert") || mapping == "ByControlPoint") key_ = &CornerPlace::point;
    if (first_value(element["ReferenceInformationType"]).text != "Direct" && !indices.empty())
      indices_ = read_numbers<int32_t>(element[indices], budget);
  }

  bool empty() const { return numbers_.size() < Width; }

  /// `fallback` stands for what the file leaves out.
  Element at(const CornerPlace& place, const Element& fallback) const {
    size_t index = key_ != nullptr ? place.*key_ : 0;
    if (!indices_.empty())
      index = index < indices_.size() ? static_cast<uint32_t>(indices_[index]) : SIZE_MAX;
    if (index >= numbers_.size() / Width) return fallback;
    Element element;
    for (int i = 0; i < Width; ++i) element[i] = numbers_[Width * index + i];
    return element;
  }

 private:
  BulkVector<Number> numbers_;
  BulkVector<int32_t> indices_;
  uint32_t CornerPlace::* key_ = nullptr;  // Null if all corners share the first value.
};

/// A number for each polygon: its material's or its texture's place among those of its model.
using SlotLayer = Layer<1, int32_t>;

inline SlotLayer material_slots(const Record& geometry, Budget& budget) {
  return {geometry["LayerElementMaterial"], "Materials", {}, budget};
}

}  // namespace diorama::fbx

#pragma once

#include <pxr/usd/usdGeom/primvarsAPI.h>

#include "usd/import.hpp"

namespace diorama::usd {

/// A place on a shape, by each of the ways in which a primvar may count. For a whole shape, the
/// counts themselves.
struct Site {
  uint32_t point = 0;
  uint32_t face = 0;
  uint32_t corner = 0;
};

/// Values over a shape. It is empty if the shape has none, or too few.
template <class T>
struct Primvar {
  pxr::VtArray<T> values;
  uint32_t Site::* counter = nullptr;  ///< Null if one value serves all.

  bool empty() const { return values.empty(); }
  const T& operator[](const Site& site) const {
    return values[counter != nullptr ? site.*counter : 0];
  }
};

/// Reads the primvars of one shape at one time.
class PrimvarReader {
 public:
  PrimvarReader(pxr::UsdPrim prim, Site counts, double time, Warnings& warnings)
      : prim_(std::move(prim)), counts_(counts), time_(time), warnings_(warnings) {}

  template <class T>
  Primvar<T> read(const pxr::TfToken& name) const {
    const pxr::UsdGeomPrimvar primvar = find(name);
    pxr::VtValue value;
    if (!primvar || !primvar.ComputeFlattened(&value, time_)) return {};
    const pxr::TfToken interpolation = primvar.GetInterpolation();
    return checked(value.Cast<pxr::VtArray<T>>().template GetWithDefault<pxr::VtArray<T>>(),
                   interpolation, name);
  }

  /// Where it lacks `name`, the first primvar that is meant as texture coordinates.
  Primvar<pxr::GfVec2f> read_uvs(const pxr::TfToken& name) const;
  /// With or without an alpha, which is dropped.
  Primvar<pxr::GfVec3f> read_colors(const pxr::TfToken& name) const;
  /// The primvar, or else the attribute.
  Primvar<pxr::GfVec3f> read_normals() const;

 private:
  pxr::UsdGeomPrimvar find(const pxr::TfToken& name) const;
  static uint32_t Site::* counter_of(const pxr::TfToken& interpolation);

  template <class T>
  Primvar<T> checked(pxr::VtArray<T> values, const pxr::TfToken& interpolation,
                     const pxr::TfToken& name) const {
    uint32_t Site::* const counter = values.size() == 1 ? nullptr : counter_of(interpolation);
    if (values.empty() || counter == nullptr || values.size() >= counts_.*counter)
      return {std::move(values), counter};
    warnings_.add("ignoring '{}' of {}, which has {} values for {} places", name.GetString(),
                  prim_.GetPath().GetString(), values.size(), counts_.*counter);
    return {};
  }

  pxr::UsdPrim prim_;
  Site counts_;
  double time_;
  Warnings& warnings_;
};

}  // namespace diorama::usd

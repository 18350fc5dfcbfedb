// This folder is compiled once for each instruction set, with HWY_BASELINE_TARGETS naming it. Only
// the code between HWY_BEFORE_NAMESPACE and HWY_AFTER_NAMESPACE may use that set, so all includes
// come first.
#pragma once

#include <array>
#include <bit>
#include <concepts>

#include <hwy/highway.h>
// This needs the one above.
#include <hwy/contrib/math/math-inl.h>

HWY_BEFORE_NAMESPACE();
namespace diorama::render::native::HWY_NAMESPACE {

// GLSL's scalar types, with a value in each SIMD lane.

namespace hn = hwy::HWY_NAMESPACE;

inline constexpr int lane_count = HWY_LANES(float);
static_assert(lane_count == 4 || lane_count == 8 || lane_count == 16);

using FloatTag = hn::FixedTag<float, lane_count>;
using IntTag = hn::FixedTag<int32_t, lane_count>;
using UintTag = hn::FixedTag<uint32_t, lane_count>;

struct Bool {
  Bool() = default;
  HWY_INLINE explicit Bool(bool value) : mask(hn::FirstN(FloatTag(), value ? lane_count : 0)) {}
  HWY_INLINE explicit Bool(hn::Mask<FloatTag> lanes) : mask(lanes) {}

  /// A bit for each lane.
  HWY_INLINE uint32_t bits() const {
    std::array<uint8_t, 8> bytes{};
    hn::StoreMaskBits(FloatTag(), mask, bytes.data());
    return bytes[0] | uint32_t{bytes[1]} << 8;
  }

  hn::Mask<FloatTag> mask;
};

struct Int;
struct Uint;

struct Float {
  Float() = default;
  HWY_INLINE Float(hn::Vec<FloatTag> lanes) : v(lanes) {}
  template <class Number>
    requires std::is_arithmetic_v<Number>
  HWY_INLINE Float(Number value) : v(hn::Set(FloatTag(), static_cast<float>(value))) {}
  HWY_INLINE explicit Float(Int value);
  HWY_INLINE explicit Float(Uint value);  ///< Below 2^31.

  HWY_INLINE static Float load(const float* values) { return hn::LoadU(FloatTag(), values); }
  HWY_INLINE void store(float* values) const { hn::StoreU(v, FloatTag(), values); }

  hn::Vec<FloatTag> v;
};

struct Int {
  Int() = default;
  HWY_INLINE Int(hn::Vec<IntTag> lanes) : v(lanes) {}
  HWY_INLINE Int(int32_t value) : v(hn::Set(IntTag(), value)) {}
  HWY_INLINE explicit Int(Float value) : v(hn::ConvertTo(IntTag(), value.v)) {}
  HWY_INLINE explicit Int(Uint value);

  HWY_INLINE static Int load(const int32_t* values) { return hn::LoadU(IntTag(), values); }
  HWY_INLINE void store(int32_t* values) const { hn::StoreU(v, IntTag(), values); }

  hn::Vec<IntTag> v;
};

struct Uint {
  Uint() = default;
  HWY_INLINE Uint(hn::Vec<UintTag> lanes) : v(lanes) {}
  HWY_INLINE Uint(uint32_t value) : v(hn::Set(UintTag(), value)) {}
  HWY_INLINE explicit Uint(Int value) : v(hn::BitCast(UintTag(), value.v)) {}
  HWY_INLINE explicit Uint(Float value) : Uint(Int(value)) {}  ///< Below 2^31.

  HWY_INLINE static Uint load(const uint32_t* values) { return hn::LoadU(UintTag(), values); }
  HWY_INLINE void store(uint32_t* values) const { hn::StoreU(v, UintTag(), values); }

  hn::Vec<UintTag> v;
};

HWY_INLINE Int::Int(Uint value) : v(hn::BitCast(IntTag(), value.v)) {}
HWY_INLINE Float::Float(Int value) : v(hn::ConvertTo(FloatTag(), value.v)) {}
HWY_INLINE Float::Float(Uint value) : Float(Int(value)) {}

/// The lanes of a value, to be read one at a time.
template <class Number>
struct Spilled {
  template <class Lanes>
  HWY_INLINE explicit Spilled(Lanes lanes) {
    lanes.store(values.data());
    // Loads from memory are cheaper than the extractions that the compiler would prefer.
    asm("" : "+m"(values));
  }
  HWY_INLINE Number operator[](size_t lane) const { return values[lane]; }

  alignas(64) std::array<Number, lane_count> values;
};
Spilled(Float) -> Spilled<float>;
Spilled(Int) -> Spilled<int32_t>;
Spilled(Uint) -> Spilled<uint32_t>;

// Templates would not convert numbers to lanes, so each type gets its own overloads.
// NOLINTBEGIN(bugprone-macro-parentheses): types and operators take none.
#define DIORAMA_BINARY(Type, name, operation) \
  HWY_INLINE Type name(Type a, Type b) { return hn::operation(a.v, b.v); }
#define DIORAMA_OPERATOR(Type, symbol, operation)  \
  DIORAMA_BINARY(Type, operator symbol, operation) \
  HWY_INLINE void operator symbol##=(Type& a, Type b) { a = a symbol b; }
#define DIORAMA_ARITHMETIC(Type)                                                        \
  DIORAMA_OPERATOR(Type, +, Add)                                                        \
  DIORAMA_OPERATOR(Type, -, Sub)                                                        \
  DIORAMA_OPERATOR(Type, *, Mul)                                                        \
  DIORAMA_BINARY(Type, min, Min)                                                        \
  DIORAMA_BINARY(Type, max, Max)                                                        \
  HWY_INLINE Bool operator==(Type a, Type b) {                                          \
    return Bool(hn::RebindMask(FloatTag(), a.v == b.v));                                \
  }                                                                                     \
  HWY_INLINE Bool operator<(Type a, Type b) {                                           \
    return Bool(hn::RebindMask(FloatTag(), a.v < b.v));                                 \
  }                                                                                     \
  HWY_INLINE Bool operator>(Type a, Type b) { return b < a; }                           \
  HWY_INLINE Type clamp(Type x, Type low, Type high) { return min(max(x, low), high); } \
  HWY_INLINE Type select(Bool condition, Type a, Type b) {                              \
    return hn::IfThenElse(hn::RebindMask(Type##Tag(), condition.mask), a.v, b.v);       \
  }
#define DIORAMA_BITS(Type)                                                              \
  DIORAMA_OPERATOR(Type, &, And)                                                        \
  DIORAMA_OPERATOR(Type, |, Or)                                                         \
  DIORAMA_OPERATOR(Type, ^, Xor)                                                        \
  DIORAMA_BINARY(Type, operator<<, Shl)                                                 \
  DIORAMA_BINARY(Type, operator>>, Shr)                                                 \
  HWY_INLINE Type operator<<(Type a, int bits) { return hn::ShiftLeftSame(a.v, bits); } \
  HWY_INLINE Type operator>>(Type a, int bits) { return hn::ShiftRightSame(a.v, bits); }

DIORAMA_ARITHMETIC(Float)
DIORAMA_OPERATOR(Float, /, Div)
DIORAMA_ARITHMETIC(Int)
DIORAMA_BITS(Int)
DIORAMA_ARITHMETIC(Uint)
DIORAMA_BITS(Uint)
// NOLINTEND(bugprone-macro-parentheses)

#undef DIORAMA_BINARY
#undef DIORAMA_OPERATOR
#undef DIORAMA_ARITHMETIC
#undef DIORAMA_BITS

/// For a choice between two numbers.
template <std::floating_point A, std::floating_point B>
HWY_INLINE Float select(Bool condition, A a, B b) {
  return select(condition, Float(a), Float(b));
}

HWY_INLINE Bool operator&&(Bool a, Bool b) { return Bool(hn::And(a.mask, b.mask)); }
HWY_INLINE Bool operator||(Bool a, Bool b) { return Bool(hn::Or(a.mask, b.mask)); }
HWY_INLINE Bool operator!(Bool a) { return Bool(hn::Not(a.mask)); }
HWY_INLINE bool in_any_lane(Bool condition) { return !hn::AllFalse(FloatTag(), condition.mask); }
HWY_INLINE Bool first_lanes(size_t count) { return Bool(hn::FirstN(FloatTag(), count)); }
HWY_INLINE Int lane_numbers() { return hn::Iota(IntTag(), 0); }

HWY_INLINE Bool operator<=(Float a, Float b) { return Bool(a.v <= b.v); }
HWY_INLINE Bool operator>=(Float a, Float b) { return b <= a; }
HWY_INLINE Float operator-(Float a) { return hn::Neg(a.v); }

// NOLINTBEGIN(readability-identifier-naming): the names are GLSL's.
HWY_INLINE Uint floatBitsToUint(Float x) { return hn::BitCast(UintTag(), x.v); }
HWY_INLINE Float uintBitsToFloat(Uint x) { return hn::BitCast(FloatTag(), x.v); }
HWY_INLINE Uint bitfieldReverse(Uint x) {
  const hn::Repartition<uint8_t, UintTag> bytes;
  alignas(16) static constexpr std::array<uint8_t, 16> nibbles{0, 8, 4, 12, 2, 10, 6, 14,
                                                               1, 9, 5, 13, 3, 11, 7, 15};
  alignas(16) static constexpr std::array<uint8_t, 16> order{3,  2,  1, 0, 7,  6,  5,  4,
                                                             11, 10, 9, 8, 15, 14, 13, 12};
  const auto table = [&](const std::array<uint8_t, 16>& values) __attribute__((always_inline)) {
    return hn::BitCast(UintTag(), hn::LoadDup128(bytes, values.data()));
  };
  const Uint low = hn::TableLookupBytes(table(nibbles), (x & 0x0F0F0F0FU).v);
  const Uint high = hn::TableLookupBytes(table(nibbles), (x >> 4 & 0x0F0F0F0FU).v);
  return hn::TableLookupBytes((low << 4 | high).v, table(order));
}
HWY_INLINE Uint bitCount(Uint x) { return hn::PopulationCount(x.v); }
// NOLINTEND(readability-identifier-naming)

/// To the nearest, for what lies within 2^22 of 0. The sum has no bits below 1.
HWY_INLINE Int rounded(Float x) {
  constexpr float lift = 0x1.8p23F;
  return Int(floatBitsToUint(x + lift)) - std::bit_cast<int32_t>(lift);
}

HWY_INLINE Float abs(Float x) { return hn::Abs(x.v); }
HWY_INLINE Float floor(Float x) { return hn::Floor(x.v); }
HWY_INLINE Float fract(Float x) { return x - floor(x); }
HWY_INLINE Float sign(Float x) { return select(x > 0, 1, select(x < 0, -1.0F, 0.0F)); }
HWY_INLINE Float step(Float edge, Float x) { return select(x < edge, 0.0F, 1.0F); }
HWY_INLINE Float mix(Float a, Float b, Float share) { return a + (b - a) * share; }
HWY_INLINE Float sqrt(Float x) { return hn::Sqrt(x.v); }
HWY_INLINE Float inversesqrt(Float x) { return 1 / sqrt(x); }
HWY_INLINE Float smoothstep(Float low, Float high, Float x) {
  const Float t = clamp((x - low) / (high - low), 0, 1);
  return t * t * (3 - 2 * t);
}

// Highway's own exponential and logarithm are exact to the last bit, at three times the cost. These
// are within 3e-7, which is what Vulkan asks of a GPU.

HWY_INLINE Float exp2(Float x) {
  const Float limited = clamp(x, -127, 127);
  const Float whole = hn::Round(limited.v);
  const Float t = (limited - whole) * 0.69314718F;
  const Float series =
      1 + t * (1 + t * (1.0F / 2 +
                        t * (1.0F / 6 + t * (1.0F / 24 + t * (1.0F / 120 + t * (1.0F / 720))))));
  // Adding 2^23 leaves the biased exponent in the lowest bits.
  return series * uintBitsToFloat(floatBitsToUint(whole + (0x1p23F + 127)) << 23);
}

/// Of 0, it is -127.
HWY_INLINE Float log2(Float x) {
  constexpr int32_t root_of_half = 0x3F3504F3;
  const Int bits(floatBitsToUint(x));
  const Int exponent = (bits - root_of_half) >> 23;
  const Float mantissa = uintBitsToFloat(Uint(bits - (exponent << 23)));
  // The series of 2 * artanh(t), over ln 2.
  const Float t = (mantissa - 1) / (mantissa + 1);
  const Float s = t * t;
  return Float(exponent) +
         t * (2.88539008F + s * (0.96179669F + s * (0.57707802F + s * 0.41219858F)));
}

HWY_INLINE Float exp(Float x) { return exp2(x * 1.44269504F); }
HWY_INLINE Float pow(Float x, Float y) { return exp2(y * log2(x)); }
HWY_INLINE Float sin(Float x) { return hn::Sin(FloatTag(), x.v); }
HWY_INLINE Float cos(Float x) { return hn::Cos(FloatTag(), x.v); }
HWY_INLINE Float atan(Float y, Float x) {
  const Float angle = hn::Atan(FloatTag(), clamp(y / x, -1e30F, 1e30F).v);
  return angle + select(x < 0, select(y < 0, -3.14159265F, 3.14159265F), 0);
}

HWY_INLINE Float gather(const float* values, Int indices) {
  return hn::GatherIndex(FloatTag(), values, indices.v);
}

/// Where the table fits into two registers, this is much quicker than a gather.
HWY_INLINE Int look_up(const std::array<int32_t, 16>& table, Int indices) {
  if constexpr (lane_count < 8) return hn::GatherIndex(IntTag(), table.data(), indices.v);
  const auto lanes = hn::IndicesFromVec(IntTag(), (indices & (lane_count - 1)).v);
  return select(indices < 8, Int(hn::TableLookupLanes(Int::load(table.data()).v, lanes)),
                Int(hn::TableLookupLanes(Int::load(&table[16 - lane_count]).v, lanes)));
}

/// For each byte, the places of its set bits.
inline constexpr auto places_of_bits = [] {
  std::array<std::array<uint8_t, 8>, 256> places{};
  for (uint32_t bits = 0; bits < places.size(); ++bits) {
    for (uint32_t left = bits, i = 0; left != 0; left &= left - 1)
      places[bits][i++] = static_cast<uint8_t>(std::countr_zero(left));
  }
  return places;
}();

/// Writes the `wanted` lanes one after the other, and returns their number. It needs room for all.
HWY_INLINE size_t store_packed(Uint lanes, Bool wanted, uint32_t* values) {
  if constexpr (lane_count > 8)
    return hn::CompressStore(lanes.v, hn::RebindMask(UintTag(), wanted.mask), UintTag(), values);
  // With GCC, Highway 1.0 copies its own table to the stack in every call.
  const uint32_t bits = wanted.bits();
  const auto places = hn::PromoteTo(
      IntTag(), hn::LoadU(hn::Rebind<uint8_t, IntTag>(), places_of_bits[bits].data()));
  Uint(hn::TableLookupLanes(lanes.v, hn::IndicesFromVec(UintTag(), places))).store(values);
  return std::popcount(bits);
}

HWY_INLINE int32_t max_of_lanes(Int lanes) {
  return hn::GetLane(hn::MaxOfLanes(IntTag(), lanes.v));
}

/// Calls `visit` once with each value that `active` lanes hold, and with the lanes that hold it.
template <class Visit>
HWY_INLINE void for_each_distinct(Uint values, Bool active, const Visit& visit) {
  const Spilled each(values);
  for (uint32_t left = active.bits(); left != 0;) {
    const uint32_t value = each[std::countr_zero(left)];
    const Bool same = active && values == value;
    visit(value, same);
    left &= ~same.bits();
  }
}

}  // namespace diorama::render::native::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

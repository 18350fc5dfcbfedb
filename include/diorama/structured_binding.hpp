#pragma once

#include <cstddef>
#include <tuple>
#include <type_traits>
#include <utility>

// A structured binding names every member, so a new one would break `auto [a, b] = value`. A small
// struct that has grown specialises `Binding` with the members that it began with.

namespace diorama {

template <class Struct>
struct Binding {};

template <auto... Pointers>
struct Members {
  static constexpr std::tuple pointers{Pointers...};
};

template <class Struct>
concept HasBinding = requires { Binding<Struct>::pointers; };

template <size_t Index, class Struct>
  requires HasBinding<std::remove_cvref_t<Struct>>
auto&& get(Struct&& value) {
  return std::forward<Struct>(value).*
         std::get<Index>(Binding<std::remove_cvref_t<Struct>>::pointers);
}

}  // namespace diorama

template <diorama::HasBinding Struct>
struct std::tuple_size<Struct> : std::tuple_size<decltype(diorama::Binding<Struct>::pointers)> {};

template <size_t Index, diorama::HasBinding Struct>
struct std::tuple_element<Index, Struct> {
  using type = std::remove_reference_t<decltype(diorama::get<Index>(std::declval<Struct&>()))>;
};

#pragma once

#include <deque>
#include <map>

#include "formats/load_context.hpp"

namespace diorama::vrml {

struct Element;

/// A field's value. The syntax alone shows which of these it has; TRUE and FALSE are numbers.
struct Field {
  std::vector<double> numbers;
  std::vector<std::string> strings;
  std::vector<const Element*> elements;
};

/// One of the file's nodes. With USE, it may have many parents, but never itself.
struct Element {
  std::string_view type;
  std::string_view name;
  std::map<std::string_view, Field> fields;

  /// An empty field if it is absent.
  const Field& operator[](std::string_view field) const;
  /// An element without a type or fields if it is absent.
  const Element& child(std::string_view field) const;
  double number(std::string_view field, double fallback) const;

  template <int N>
  glm::vec<N, double> vector(std::string_view field, glm::vec<N, double> fallback) const {
    const std::vector<double>& numbers = (*this)[field].numbers;
    for (int i = 0; i < N && numbers.size() >= N; ++i) fallback[i] = numbers[i];
    return fallback;
  }
};

/// Adds a file's nodes to `store`, and returns its top ones. They point into `text`. Every number
/// is of moderate size. Throws `Error`, with the line, if the syntax is wrong.
std::vector<const Element*> parse(std::string_view text, std::deque<Element>& store,
                                  LoadContext& context);

}  // namespace diorama::vrml

#pragma once

#include <string>

#include <glm/common.hpp>
#include <glm/vector_relational.hpp>
#include <gmock/gmock.h>

#include "diorama/error.hpp"

namespace diorama::test {

/// The message of the `Error` that `work` throws, or "no error".
template <class Work>
std::string error_of(const Work& work) {
  try {
    work();
  } catch (const Error& error) {
    return error.what();
  }
  return "no error";
}

template <glm::length_t N, class T>
std::string to_text(const glm::vec<N, T>& vector) {
  std::string text = "(";
  for (glm::length_t i = 0; i < N; ++i) {
    text += testing::PrintToString(+vector[i]) + (i + 1 < N ? ", " : ")");
  }
  return text;
}

/// For EXPECT_TRUE: whether every component of two glm vectors agrees within `tolerance`.
template <glm::length_t N, class T>
testing::AssertionResult is_near(const glm::vec<N, T>& actual,
                                 const std::type_identity_t<glm::vec<N, T>>& expected,
                                 double tolerance) {
  using Doubles = glm::vec<N, double>;
  const Doubles difference = glm::abs(Doubles(actual) - Doubles(expected));
  if (glm::all(glm::lessThanEqual(difference, Doubles(tolerance)))) {
    return testing::AssertionSuccess();
  }
  return testing::AssertionFailure()
         << to_text(actual) << " is not within " << tolerance << " of " << to_text(expected);
}

}  // namespace diorama::test

#include "values.hpp"

#include <charconv>
#include <cmath>
#include <vector>

#include <fmt/core.h>

#include "diorama/error.hpp"

namespace diorama::cli {
namespace {

/// The finite numbers between `separators`, or none if anything else is there.
template <class Number>
std::vector<Number> split_numbers(std::string_view text, std::string_view separators) {
  std::vector<Number> numbers;
  for (size_t start = 0; start <= text.size();) {
    const size_t end = std::min(text.find_first_of(separators, start), text.size());
    std::string_view part = text.substr(start, end - start);
    part.remove_prefix(std::min(part.find_first_not_of(" +"), part.size()));
    part = part.substr(0, part.find_last_not_of(' ') + 1);
    Number number{};
    const auto [rest, error] = std::from_chars(part.begin(), part.end(), number);
    if (error != std::errc() || rest != part.end() || !std::isfinite(number)) return {};
    numbers.push_back(number);
    start = end + 1;
  }
  return numbers;
}

[[noreturn]] void refuse(std::string_view expected, std::string_view text) {
  throw Error(fmt::format("expected {}, not '{}'", expected, text));
}

}  // namespace

double parse_number(std::string_view text) {
  const std::vector<double> numbers = split_numbers<double>(text, ",");
  if (numbers.size() != 1) refuse("a number", text);
  return numbers[0];
}

uint32_t parse_index(std::string_view text) {
  const std::vector<uint32_t> numbers = split_numbers<uint32_t>(text, ",");
  if (numbers.size() != 1) refuse("a whole number, 0 or more", text);
  return numbers[0];
}

glm::dvec3 parse_vector(std::string_view text) {
  const std::vector<double> numbers = split_numbers<double>(text, ",");
  if (numbers.size() != 3) refuse("three numbers as X,Y,Z", text);
  return {numbers[0], numbers[1], numbers[2]};
}

glm::dvec2 parse_range(std::string_view text) {
  const std::vector<double> numbers = split_numbers<double>(text, ",");
  if (numbers.size() != 2 || numbers[0] > numbers[1]) refuse("two numbers as LOW,HIGH", text);
  return {numbers[0], numbers[1]};
}

Axis parse_axis(std::string_view text) {
  const bool negative = text.starts_with('-');
  const std::string_view letter = text.substr(negative || text.starts_with('+') ? 1 : 0);
  const size_t place = letter.size() == 1 ? std::string_view("xXyYzZ").find(letter) : letter.npos;
  if (place == letter.npos) refuse("+X, -X, +Y, -Y, +Z or -Z", text);
  return static_cast<Axis>(place / 2 * 2 + (negative ? 1 : 0));
}

glm::uvec2 parse_resolution(std::string_view text) {
  const std::vector<uint32_t> numbers = split_numbers<uint32_t>(text, ",xX");
  if (numbers.size() != 2 || numbers[0] == 0 || numbers[1] == 0) {
    refuse("two positive whole numbers as W,H or WxH", text);
  }
  return {numbers[0], numbers[1]};
}

Section parse_section(std::string_view text) {
  const std::vector<double> numbers = split_numbers<double>(text, ",");
  if (numbers.size() != 6 || (numbers[3] == 0 && numbers[4] == 0 && numbers[5] == 0))
    refuse("a point and a normal that is not 0, as X,Y,Z,NX,NY,NZ", text);
  return {{numbers[0], numbers[1], numbers[2]}, {numbers[3], numbers[4], numbers[5]}};
}

FogVolume parse_fog_volume(std::string_view text, FogShape shape) {
  const std::vector<double> numbers = split_numbers<double>(text, ",");
  if (numbers.size() != 7 || std::min({numbers[3], numbers[4], numbers[5], numbers[6]}) <= 0)
    refuse("X,Y,Z,RX,RY,RZ,DENSITY, of which the last four are positive", text);
  return {.shape = shape,
          .transform = {.translation = {numbers[0], numbers[1], numbers[2]},
                        .scale = {numbers[3], numbers[4], numbers[5]}},
          .density = static_cast<float>(numbers[6]),
          .softness = shape == FogShape::sphere ? 1.0F : 0.0F};
}

}  // namespace diorama::cli

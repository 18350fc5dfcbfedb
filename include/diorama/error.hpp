#pragma once

#include <stdexcept>

namespace diorama {

/// The one exception that Diorama throws for bad input or a failing device. Its message names
/// the file, the element and the cause, and is fit to show to a user as it is.
class Error : public std::runtime_error {
 public:
  using std::runtime_error::runtime_error;
};

}  // namespace diorama

#pragma once

#include <cstdint>
#include <stdexcept>
#include <string>

#pragma GCC visibility push(default)
namespace diorama {

/// What went wrong, for a program that has to decide what to do next.
enum class ErrorKind : uint8_t {
  bad_input,      ///< A file or a scene is damaged or invalid. Trying again will not help.
  io,             ///< The system could not open, read or write a file.
  out_of_memory,  ///< On the host or on the device.
  device_lost,    ///< The renderer must be replaced.
  unsupported,    ///< It is valid, but this device, this build or the target format cannot do it.
  usage,          ///< The caller gave an argument that the function does not allow.
};

/// The one exception that Diorama throws for bad input or a failing device. Its message names
/// the file, the element and the cause, and is fit to show to a user. The wording may change
/// between releases, so decide by `kind`.
class Error : public std::runtime_error {
 public:
  using std::runtime_error::runtime_error;
  Error(ErrorKind kind, const std::string& message) : std::runtime_error(message), kind_(kind) {}

  ErrorKind kind() const noexcept { return kind_; }

 private:
  ErrorKind kind_ = ErrorKind::bad_input;
};

}  // namespace diorama
#pragma GCC visibility pop

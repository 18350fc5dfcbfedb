#include "calls.hpp"

#include <algorithm>
#include <cstdio>

namespace diorama::c {
namespace {

/// Fixed in size, so that noting a lack of memory needs none.
thread_local std::array<char, 4096> last_error{};

diorama_status note(diorama_status status, const char* message) {
  std::snprintf(last_error.data(), last_error.size(), "%s", message);
  return status;
}

}  // namespace

diorama_status note_failure() noexcept try { throw; } catch (const Error& error) {
  static_assert(static_cast<int>(ErrorKind::usage) + 1 == DIORAMA_USAGE);
  return note(static_cast<diorama_status>(static_cast<int>(error.kind()) + 1), error.what());
} catch (const std::bad_alloc&) {
  return note(DIORAMA_OUT_OF_MEMORY, "out of memory");
} catch (const std::exception& error) {
  return note(DIORAMA_INTERNAL, error.what());
} catch (...) {
  return note(DIORAMA_INTERNAL, "an unknown exception");
}

const diorama_settings& or_defaults(const diorama_settings* settings) {
  static const diorama_settings defaults;
  return settings != nullptr ? *settings : defaults;
}

Label label_called(std::string_view name) {
  const auto* const found = std::ranges::find(label_names, name);
  if (found == label_names.end())
    throw Error(ErrorKind::usage, "there is no label '" + std::string(name) + "'");
  return static_cast<Label>(found - label_names.begin());
}

}  // namespace diorama::c

const char* diorama_last_error() { return diorama::c::last_error.data(); }

const char* diorama_version() {
  static const std::string text(diorama::version());
  return text.c_str();
}

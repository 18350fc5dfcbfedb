#pragma once

#include <string>

#include "diorama/diorama.h"
#include "diorama/diorama.hpp"

// NOLINTBEGIN(readability-identifier-naming): diorama.h names these.
struct diorama_settings {
  diorama::LoadOptions load;
  diorama::DeviceSettings device;
  diorama::Shot shot;
};
struct diorama_scene : diorama::Scene {};
struct diorama_renderer : diorama::Renderer {
  /// Flow leads back to the last picture's view.
  diorama::Picture draw(const diorama::Scene& scene, diorama::Shot shot) {
    shot.view = view_of(scene, shot);
    shot.earlier_view = last_view;
    diorama::Picture picture = render(scene, shot);
    last_view = {*shot.view, {shot.width, shot.height}};
    return picture;
  }

  std::optional<diorama::SizedView> last_view;
};
struct diorama_picture : diorama::Picture {};
// NOLINTEND(readability-identifier-naming)

namespace diorama::c {

/// Notes the exception that is being handled as this thread's last error, and returns its kind.
diorama_status note_failure() noexcept;

/// Lets no exception reach C.
diorama_status attempt(const auto& work) noexcept try {
  work();
  return DIORAMA_OK;
} catch (...) {
  return note_failure();
}

/// Throws `Error` for a null pointer.
template <class Value>
Value* given(Value* pointer, const char* name) {
  if (pointer == nullptr) throw Error(ErrorKind::usage, std::string(name) + " is NULL");
  return pointer;
}

/// Hands out what `make` returns.
template <class Handle>
diorama_status create(Handle** result, const auto& make) noexcept {
  return attempt([&] {
    *given(result, "result") = nullptr;
    *result = new Handle{make()};
  });
}

const diorama_settings& or_defaults(const diorama_settings* settings);

/// Throws `Error` for an unknown name.
Label label_called(std::string_view name);

}  // namespace diorama::c

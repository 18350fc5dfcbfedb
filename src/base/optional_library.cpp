#include "base/optional_library.hpp"

#include <filesystem>
#include <vector>

#include <dlfcn.h>

#include "base/fail.hpp"

namespace diorama {
namespace {

std::filesystem::path path_in(const char* variable) {
  const char* value = std::getenv(variable);
  return value != nullptr ? value : "";
}

std::vector<std::filesystem::path> places_to_look(const char* name, const char* variable,
                                                  const char* group) {
  if (!path_in(variable).empty()) return {path_in(variable)};
  std::vector<std::filesystem::path> places{name};
  const std::filesystem::path data = path_in("XDG_DATA_HOME").empty()
                                         ? path_in("HOME") / ".local/share"
                                         : path_in("XDG_DATA_HOME");
  for (const std::filesystem::path& prefix : {path_in("CONDA_PREFIX"), data / "diorama" / group}) {
    if (prefix.is_absolute()) places.push_back(prefix / "lib" / name);
  }
  return places;
}

}  // namespace

OptionalLibrary::OptionalLibrary(const char* name, const char* variable, const char* group)
    : name_(name) {
  for (const std::filesystem::path& place : places_to_look(name, variable, group)) {
    if (handle_ == nullptr) handle_ = dlopen(place.c_str(), RTLD_NOW | RTLD_LOCAL);
  }
}

void* OptionalLibrary::find(const char* name) const {
  void* const function = handle_ != nullptr ? dlsym(handle_, name) : nullptr;
  if (function == nullptr) fail(ErrorKind::unsupported, "{} lacks {}", name_, name);
  return function;
}

}  // namespace diorama

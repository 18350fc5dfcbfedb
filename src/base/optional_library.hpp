#pragma once

namespace diorama {

/// A shared library that is looked for at run time, so that the build needs none of its files. It
/// is never unloaded.
class OptionalLibrary {
 public:
  /// Takes the file that the environment's `variable` names. Without that, it seeks `name` among
  /// the system's libraries, in the active conda environment, and where
  /// `scripts/install-dependencies GROUP` puts it.
  OptionalLibrary(const char* name, const char* variable, const char* group);

  explicit operator bool() const { return handle_ != nullptr; }

  /// There is no declaration to convert to, so the arguments must have their exact types.
  template <class Result = void, class... Arguments>
  Result call(const char* name, Arguments... arguments) const {
    return function<Result, Arguments...>(name)(arguments...);
  }

  template <class Result, class... Arguments>
  auto function(const char* name) const {
    return reinterpret_cast<Result (*)(Arguments...)>(find(name));
  }

 private:
  void* find(const char* name) const;

  const char* name_;
  void* handle_ = nullptr;
};

}  // namespace diorama

#include "render/open_image_denoise.hpp"

#include <algorithm>
#include <cstdlib>
#include <filesystem>
#include <memory>
#include <vector>

#include <dlfcn.h>

#include "base/fail.hpp"
#include "diorama/threads.hpp"

namespace diorama::render {
namespace {

std::vector<std::filesystem::path> places_to_look() {
  const std::filesystem::path name = "libOpenImageDenoise.so.2";
  const auto variable = [](const char* key) {
    const char* value = std::getenv(key);
    return std::filesystem::path(value != nullptr ? value : "");
  };
  if (!variable("DIORAMA_OIDN").empty()) return {variable("DIORAMA_OIDN")};
  std::vector places{name};
  const std::filesystem::path data = variable("XDG_DATA_HOME").empty()
                                         ? variable("HOME") / ".local/share"
                                         : variable("XDG_DATA_HOME");
  for (const std::filesystem::path& prefix :
       {variable("CONDA_PREFIX"), data / "diorama/denoiser"}) {
    if (prefix.is_absolute()) places.push_back(prefix / "lib" / name);
  }
  return places;
}

/// Null if it is not installed. It is never unloaded.
void* library() {
  static void* const handle = [] {
    for (const std::filesystem::path& place : places_to_look()) {
      if (void* opened = dlopen(place.c_str(), RTLD_NOW | RTLD_LOCAL)) return opened;
    }
    return static_cast<void*>(nullptr);
  }();
  return handle;
}

/// The build needs no header of the library, so each call's arguments must have its exact types.
template <class Result = void, class... Arguments>
Result call(const char* name, Arguments... arguments) {
  void* function = dlsym(library(), name);
  if (function == nullptr)
    fail(ErrorKind::unsupported, "Open Image Denoise lacks {}; install its version 2", name);
  return reinterpret_cast<Result (*)(Arguments...)>(function)(arguments...);
}

using Handle = std::shared_ptr<void>;

Handle owned(void* object, const char* release) {
  return {object, [release](void* doomed) { call(release, doomed); }};
}

void check_device(const Handle& device) {
  constexpr int out_of_memory = 4;
  const char* message = nullptr;
  const int error = call<int>("oidnGetDeviceError", device.get(), &message);
  if (error == out_of_memory) throw std::bad_alloc();
  if (error != 0)
    fail(ErrorKind::unsupported, "Open Image Denoise failed: {}",
         message != nullptr ? message : "no reason given");
}

/// Filters three floats of each pixel in place. They lie `stride` bytes apart.
void run_filter(const Handle& device, void* colors, size_t stride, std::span<StoredMeans> paths,
                glm::uvec2 size) {
  constexpr int three_floats = 3;
  const Handle filter =
      owned(call<void*>("oidnNewFilter", device.get(), "RT"), "oidnReleaseFilter");
  check_device(device);
  const auto set_image = [&](const char* name, void* first, size_t bytes) {
    call("oidnSetSharedFilterImage", filter.get(), name, first, three_floats, size_t{size.x},
         size_t{size.y}, size_t{0}, bytes, size_t{0});
  };
  set_image("color", colors, stride);
  set_image("output", colors, stride);
  set_image("albedo", &paths.front().albedo_and_square, sizeof(StoredMeans));
  set_image("normal", &paths.front().normal_and_distance, sizeof(StoredMeans));
  call("oidnSetFilterBool", filter.get(), "hdr", true);
  call("oidnCommitFilter", filter.get());
  call("oidnExecuteFilter", filter.get());
  check_device(device);
}

}  // namespace

bool uses_open_image_denoise(const Options& options) {
  const Denoiser wanted = options.trace.denoiser;
  if (!options.trace.enabled || !options.trace.denoise || wanted == Denoiser::built_in)
    return false;
  if (wanted == Denoiser::automatic) return !options.antialiasing.temporal && library() != nullptr;
  if (library() == nullptr) {
    fail(ErrorKind::unsupported,
         "Open Image Denoise 2 was not found; run 'scripts/install-dependencies denoiser', or set "
         "DIORAMA_OIDN to its library");
  }
  return true;
}

void run_open_image_denoise(std::span<StoredMeans> paths, glm::uvec2 size) {
  constexpr int on_the_cpu = 1;
  const Handle device = owned(call<void*>("oidnNewDevice", on_the_cpu), "oidnReleaseDevice");
  check_device(device);
  call("oidnSetDeviceInt", device.get(), "numThreads", static_cast<int>(thread_count()));
  call("oidnSetDeviceBool", device.get(), "setAffinity", false);
  call("oidnCommitDevice", device.get());
  run_filter(device, &paths.front().light, sizeof(StoredMeans), paths, size);

  // The filter does not keep black exactly black, which would tint the background.
  for (StoredMeans& one : paths) {
    if (one.shares_and_count.x == 0) one.light = {0, 0, 0, one.light.w};
  }
  const auto shadow_of = [](const StoredMeans& one) { return glm::vec3(one.shares_and_count.z); };
  if (std::ranges::none_of(paths, [&](const StoredMeans& one) { return shadow_of(one).x > 0; }))
    return;
  std::vector<glm::vec3> shadows(paths.size());
  std::ranges::transform(paths, shadows.begin(), shadow_of);
  run_filter(device, shadows.data(), sizeof(glm::vec3), paths, size);
  for (size_t i = 0; i < paths.size(); ++i)
    paths[i].shares_and_count.z =
        paths[i].shares_and_count.x < 1 && paths[i].normal_and_distance.y != 0 ? shadows[i].g : 0;
}

}  // namespace diorama::render

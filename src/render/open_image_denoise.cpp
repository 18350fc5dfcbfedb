#include "render/open_image_denoise.hpp"

#include <algorithm>
#include <memory>
#include <vector>

#include "base/fail.hpp"
#include "base/optional_library.hpp"
#include "diorama/threads.hpp"

namespace diorama::render {
namespace {

const OptionalLibrary& library() {
  static const OptionalLibrary found("libOpenImageDenoise.so.2", "DIORAMA_OIDN", "denoiser");
  return found;
}

template <class Result = void, class... Arguments>
Result call(const char* name, Arguments... arguments) {
  return library().call<Result>(name, arguments...);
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
  if (wanted == Denoiser::automatic) return !options.antialiasing.temporal && library();
  if (!library()) {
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

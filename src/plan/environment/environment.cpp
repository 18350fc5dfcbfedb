#include "plan/environment/environment.hpp"

#include <fmt/format.h>

#include "base/disk_cache.hpp"
#include "base/hash.hpp"
#include "plan/environment/studio_maps.hpp"

namespace diorama::render {

Environment::Environment(const std::filesystem::path& cache_folder)
    : cache_folder_(cache_folder.empty() ? "" : cache_folder / "environments") {}

void Environment::update(const Image& image, const ProgressCallback& progress) {
  if (revision_ == 0 || image != source_) {
    maps_.bytes = image.pixels.empty() ? studio_maps() : find_or_prefilter(image, progress);
    revision_ = next_revision();
  }
  source_ = image;
}

Image Environment::radiance() const { return clean_radiance(source_); }

Bytes Environment::find_or_prefilter(const Image& image, const ProgressCallback& progress) const {
  constexpr uintmax_t most_cache_bytes = 256 << 20;
  const std::filesystem::path entry =
      cache_folder_ / fmt::format("{}x{}-{:016x}", image.width, image.height,
                                  hash_bytes(image.pixels, FilteredMaps::version));
  if (!cache_folder_.empty()) {
    const std::optional<Bytes> cached = read_cache_entry(entry);
    if (cached && cached->size() == FilteredMaps::size_in_bytes()) return *cached;
  }
  Bytes maps = filter_environment(clean_radiance(image), progress).bytes;
  if (!cache_folder_.empty()) {
    write_cache_entry(entry, maps);
    trim_cache_folder(cache_folder_, most_cache_bytes);
  }
  return maps;
}

}  // namespace diorama::render
